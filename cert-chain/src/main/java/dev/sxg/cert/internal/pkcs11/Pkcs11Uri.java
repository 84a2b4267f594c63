package dev.sxg.cert.internal.pkcs11;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.cert.internal.support.Text;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An RFC 7512 URI. No refusal quotes it: one slip of a separator puts the PIN in any part. */
public final class Pkcs11Uri {
  private static final String SCHEME = "pkcs11:";
  private static final int MAX_PIN_FILE = 4096;
  private static final List<String> ATTRIBUTES =
      List.of(
          "token",
          "manufacturer",
          "model",
          "serial",
          "slot-id",
          "object",
          "id",
          "type",
          "module-path",
          "pin-source",
          "pin-value");

  private final Map<String, byte[]> values = new HashMap<>();

  private Pkcs11Uri() {}

  public static Pkcs11Uri parse(String uri) throws SxgException {
    if (!uri.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
      throw malformed("does not start with pkcs11:");
    }
    Pkcs11Uri parsed = new Pkcs11Uri();
    String[] pathAndQuery = uri.substring(SCHEME.length()).split("\\?", 2);
    parsed.add(pathAndQuery[0].split(";", -1));
    if (pathAndQuery.length > 1) {
      parsed.add(pathAndQuery[1].split("&", -1));
    }
    parsed.check();
    return parsed;
  }

  byte @Nullable [] bytes(String name) {
    return values.get(name);
  }

  @Nullable String text(String name) {
    byte[] value = values.get(name);
    return value == null ? null : new String(value, UTF_8);
  }

  /** Returns whether the attribute is absent or has this value. */
  boolean allows(String name, String value) {
    String wanted = text(name);
    return wanted == null || wanted.equals(value);
  }

  boolean allowsSlot(long slot) {
    String wanted = text("slot-id");
    return wanted == null || Long.parseUnsignedLong(wanted) == slot;
  }

  Path module() throws SxgException {
    String module = text("module-path");
    if (module == null || module.isEmpty()) {
      throw malformed("has no module-path, which names the token's library");
    }
    return path(module);
  }

  /** Returns the PIN in UTF-8, if the URI holds it or names its file. */
  byte @Nullable [] pin() throws SxgException {
    String source = text("pin-source");
    if (source == null) {
      return bytes("pin-value");
    }
    Path file = path(source.replaceFirst("^(?i:file):(//(localhost)?(?=/))?", ""));
    try {
      String lines = Text.decode(SmallFiles.read(file, MAX_PIN_FILE, Reason.KEY_PASSPHRASE));
      return lines.split("\n", 2)[0].getBytes(UTF_8);
    } catch (IOException e) {
      throw new SxgException(
          Reason.KEY_PASSPHRASE,
          "the pin-source of the PKCS#11 URI is not a readable file of at most 4,096 bytes",
          "name a file whose first line is the PIN, as in pin-source=/etc/sxg/pin");
    }
  }

  private void add(String[] attributes) throws SxgException {
    for (String attribute : attributes) {
      if (attribute.isEmpty()) {
        continue;
      }
      String[] nameAndValue = attribute.split("=", 2);
      String name = nameAndValue[0].strip().toLowerCase(Locale.ROOT);
      // To ignore an attribute would be to choose among more keys than were meant.
      if (nameAndValue.length < 2 || !ATTRIBUTES.contains(name)) {
        throw malformed("has an attribute that is not one of " + String.join(", ", ATTRIBUTES));
      }
      if (values.put(name, unescape(nameAndValue[1])) != null) {
        throw malformed("has " + name + " twice");
      }
    }
  }

  private void check() throws SxgException {
    module();
    if (values.containsKey("pin-source") && values.containsKey("pin-value")) {
      throw malformed("has both pin-source and pin-value");
    }
    if (!allows("type", "private") && !allows("type", "public") && !allows("type", "cert")) {
      throw malformed("has a type that is not part of a key pair");
    }
    try {
      allowsSlot(0);
    } catch (NumberFormatException e) {
      throw malformed("has a slot-id that is not a decimal number");
    }
  }

  private static byte[] unescape(String value) throws SxgException {
    String[] pieces = value.split("%", -1);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(pieces[0].getBytes(UTF_8));
    for (int i = 1; i < pieces.length; i++) {
      String piece = pieces[i];
      if (piece.length() < 2
          || !HexFormat.isHexDigit(piece.charAt(0))
          || !HexFormat.isHexDigit(piece.charAt(1))) {
        throw malformed("has a % that two hexadecimal digits do not follow");
      }
      bytes.write(HexFormat.fromHexDigits(piece, 0, 2));
      bytes.writeBytes(piece.substring(2).getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  private static Path path(String text) throws SxgException {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw malformed("has a file name that this system does not allow");
    }
  }

  private static SxgException malformed(String fault) {
    return new SxgException(
        Reason.KEY_UNREADABLE,
        "the PKCS#11 URI " + fault,
        "write it in quotes, as in"
            + " 'pkcs11:token=LABEL;object=LABEL?module-path=/path/to/module.so&pin-source=FILE'");
  }
}
