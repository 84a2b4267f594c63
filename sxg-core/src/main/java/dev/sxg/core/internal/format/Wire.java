package dev.sxg.core.internal.format;

/** The constants of b3. The draft reserves its own until it is an RFC, and browsers read these. */
public final class Wire {
  /** How an exchange of any version starts. */
  public static final String MAGIC_START = "sxg1";

  public static final String MAGIC = MAGIC_START + "-b3\0";
  public static final String CONTEXT = "HTTP Exchange 1 b3";
  public static final String MEDIA_ESSENCE = "application/signed-exchange";
  public static final String VERSION = "b3";
  public static final String MEDIA_TYPE = MEDIA_ESSENCE + ";v=" + VERSION;
  public static final String CODING = "mi-sha256-03";
  public static final String INTEGRITY = "digest/" + CODING;

  public static final int MAX_URL = 65_535;
  public static final int MAX_SIGNATURE = 16_384;
  public static final int MAX_HEADERS = 524_288;
  public static final int MAX_RECORD = 16_384;
  public static final long MAX_LIFETIME_SECONDS = 604_800;

  private Wire() {}
}
