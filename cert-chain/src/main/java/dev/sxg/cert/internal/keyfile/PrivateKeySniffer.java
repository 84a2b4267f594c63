package dev.sxg.cert.internal.keyfile;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.HexFormat;
import java.util.regex.Pattern;

/** Tells from the start of a file whether it holds a private key, of any type and in any form. */
public final class PrivateKeySniffer {
  private static final int HEAD_BYTES = 48;
  private static final String LENGTH = "(?:[0-7].|80|81..|82....|83......)";

  // In hexadecimal, as the rest of the file may be missing.
  private static final Pattern BINARY =
      Pattern.compile(
          String.join(
              "|",
              "30" + LENGTH + "02010[01]30" + LENGTH + "06", // PKCS#8
              "30" + LENGTH + "02010104[1-4].", // SEC1
              "30" + LENGTH + "02010[01]02(?:4.|8[12])", // RSA and DSA
              "30" + LENGTH + "30" + LENGTH + "06(?:092a864886f70d0105|0a2a864886f70d010c01)",
              "30" + LENGTH + "02010330" + LENGTH + "06092a864886f70d0107", // PKCS#12
              // An OpenPGP secret key packet: length, version, time and algorithm.
              "(?:94..|95....|c5..|c5[cd]...)0[456].{8}(?:0[1-3]|1[0-369a-c])"));

  // A page that only talks about keys has the first line with no base64 after it.
  private static final Pattern ARMOURED =
      Pattern.compile(
          "BEGIN (?:[A-Z0-9 ]{0,30}PRIVATE KEY(?: BLOCK)?|PGP SECRET KEY BLOCK|PKCS12) ?-"
              + "(?:(?!-END )[\\s\\S]){0,300}?[A-Za-z0-9+/]{40}");

  private static final Pattern OTHER_TEXT =
      Pattern.compile("PuTTY-User-Key-File-\\d: |AGE-SECRET-KEY-1[0-9A-Z]{58}");
  private static final Pattern JWK_SECRET = Pattern.compile("\"d\"\\s{0,9}:\\s{0,9}\"[\\w-]{40}");

  private PrivateKeySniffer() {}

  public static boolean looksPrivate(byte[] start) {
    String text = Pem.ascii(start);
    if (holdsKey(start, text)) {
      return true;
    }
    byte[] unwrapped = leadingBase64(text);
    return holdsKey(unwrapped, Pem.ascii(unwrapped));
  }

  private static boolean holdsKey(byte[] bytes, String text) {
    int head = Math.min(bytes.length, HEAD_BYTES);
    return BINARY.matcher(HexFormat.of().formatHex(bytes, 0, head)).lookingAt()
        || PemOrDerItems.isJavaStore(bytes)
        || new String(bytes, 0, head, ISO_8859_1).startsWith("openssh-key-v1\0")
        || (text.contains("BEGIN ") && ARMOURED.matcher(text).find())
        || ((text.startsWith("PuTTY") || text.contains("AGE-")) && OTHER_TEXT.matcher(text).find())
        || (text.contains("\"kty\"") && JWK_SECRET.matcher(text).find());
  }

  /** Decodes as much as is base64, since a key file may be wrapped in it whole. */
  private static byte[] leadingBase64(String text) {
    StringBuilder digits = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isLetterOrDigit(c) || c == '+' || c == '/') {
        digits.append(c);
      } else if (!Character.isWhitespace(c)) {
        break;
      }
    }
    byte[] decoded = Pem.base64(digits.substring(0, digits.length() / 4 * 4));
    return decoded == null ? new byte[0] : decoded;
  }
}
