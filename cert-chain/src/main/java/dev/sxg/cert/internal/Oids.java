package dev.sxg.cert.internal;

/** Object identifiers that more than one class needs. */
public final class Oids {
  /** Draft, 4.2: the extension that lets a certificate sign exchanges. */
  public static final String CAN_SIGN_HTTP_EXCHANGES = "1.3.6.1.4.1.11129.2.1.22";

  private Oids() {}
}
