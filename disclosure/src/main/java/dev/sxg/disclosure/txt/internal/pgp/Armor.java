package dev.sxg.disclosure.txt.internal.pgp;

import java.io.IOException;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import org.bouncycastle.bcpg.CRC24;

/** The inside of an armoured block (RFC 4880, 6.2), read strictly so that no text hides in it. */
public final class Armor {
  private static final Pattern HEADER = Pattern.compile("[!-9;-~]++:(?: .*)?", Pattern.DOTALL);

  private Armor() {}

  /** Decodes the lines between the BEGIN and END lines. */
  public static byte[] decode(List<String> lines) throws IOException {
    int blank = 0;
    while (blank < lines.size() && HEADER.matcher(lines.get(blank)).matches()) {
      blank++;
    }
    if (blank == lines.size() || !lines.get(blank).isEmpty()) {
      throw new IOException("an empty line must come before the base64 data");
    }
    List<String> data = lines.subList(blank + 1, lines.size());
    String last = data.isEmpty() ? "" : data.get(data.size() - 1);
    boolean hasChecksum = last.length() == 5 && last.startsWith("=");
    byte[] bytes;
    try {
      List<String> payload = hasChecksum ? data.subList(0, data.size() - 1) : data;
      bytes = Base64.getDecoder().decode(String.join("", payload));
    } catch (IllegalArgumentException e) {
      throw new IOException("the data is not base64", e);
    }
    if (hasChecksum && !last.equals(checksum(bytes))) {
      throw new IOException("the data does not match its checksum");
    }
    return bytes;
  }

  /** The lines to put between the BEGIN and END lines, each with CRLF. */
  public static String encode(byte[] bytes) {
    String data = Base64.getMimeEncoder(64, new byte[] {'\r', '\n'}).encodeToString(bytes);
    return "\r\n" + data + "\r\n" + checksum(bytes) + "\r\n";
  }

  private static String checksum(byte[] bytes) {
    CRC24 crc = new CRC24();
    for (byte b : bytes) {
      crc.update(b & 0xff);
    }
    int value = crc.getValue();
    byte[] sum = {(byte) (value >> 16), (byte) (value >> 8), (byte) value};
    return "=" + Base64.getEncoder().encodeToString(sum);
  }
}
