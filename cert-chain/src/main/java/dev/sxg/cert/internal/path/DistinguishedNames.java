package dev.sxg.cert.internal.path;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.internal.asn1.StrictDer;
import dev.sxg.cert.internal.asn1.UntrustedAsn1;
import dev.sxg.cert.internal.crypto.Der;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import javax.security.auth.x500.X500Principal;

/**
 * Names as Chromium reads and compares them: five string types alike, with ASCII letters folded and
 * spaces collapsed. The JDK folds all of Unicode, but only in two of the types.
 */
public final class DistinguishedNames {
  private static final int UTF8 = 0x0c;
  private static final int PRINTABLE = 0x13;
  private static final int TELETEX = 0x14;
  private static final int IA5 = 0x16;
  private static final int UNIVERSAL = 0x1c;
  private static final int BMP = 0x1e;
  private static final Set<Integer> TEXT = Set.of(UTF8, PRINTABLE, TELETEX, IA5, UNIVERSAL, BMP);

  /** The encoded types CN, C, L, ST, O and OU, which Chromium reads as text in a leaf. */
  private static final Set<String> SHOWN =
      Set.of("550403", "550406", "550407", "550408", "55040a", "55040b");

  /** Of O and OU it reads every value, and of the others only the first that is not empty. */
  private static final Set<String> LISTED = Set.of("55040a", "55040b");

  private static final String EMAIL_ADDRESS = "2a864886f70d010901";

  /** A search compares each pair of names, so longer ones must be equal for the JDK. */
  private static final int LONGEST_RESPELLED = 2048;

  private DistinguishedNames() {}

  public static boolean match(X500Principal one, X500Principal other) {
    return one.equals(other)
        || (one.getEncoded().length <= LONGEST_RESPELLED
            && other.getEncoded().length <= LONGEST_RESPELLED
            && matchInBrowsers(one, other));
  }

  public static boolean matchInBrowsers(X500Principal one, X500Principal other) {
    byte[] first = one.getEncoded();
    byte[] second = other.getEncoded();
    return Arrays.equals(first, second)
        || UntrustedAsn1.holds(() -> normalize(Der.of(first)).equals(normalize(Der.of(second))));
  }

  /** Returns each relative name as its sorted attributes, or throws if Chromium can't read one. */
  static List<List<String>> normalize(Der name) throws IOException {
    List<List<String>> normal = new ArrayList<>();
    for (Der relative : Shapes.fields(name, Der.SEQUENCE, 0, Integer.MAX_VALUE)) {
      List<String> attributes = new ArrayList<>();
      for (Der attribute : Shapes.fields(relative, Der.SET, 1, Integer.MAX_VALUE)) {
        List<Der> pair = Shapes.fields(attribute, Der.SEQUENCE, 2, 2);
        attributes.add(String.join("=", Shapes.oid(pair.get(0)), comparable(pair.get(1))));
      }
      attributes.sort(null);
      normal.add(attributes);
    }
    return normal;
  }

  /** Returns each relative name as the JDK compares it, which is nearer to RFC 5280, 7.1. */
  static List<String> foldUnicode(Der name) {
    List<String> folded = new ArrayList<>();
    for (Der relative : name.children()) {
      folded.add(
          new X500Principal(StrictDer.frame(Der.SEQUENCE, relative.encoded()))
              .getName(X500Principal.CANONICAL));
    }
    return folded;
  }

  /** Throws unless the attributes that a browser shows are strings. */
  static void requireText(Der name) throws IOException {
    Set<String> unread = new HashSet<>(SHOWN);
    for (Der relative : name.children()) {
      for (Der attribute : relative.children()) {
        String type = Shapes.oid(attribute.child(0));
        if (unread.contains(type)) {
          Shapes.require(
              TEXT.contains(attribute.child(1).tag()),
              "an attribute is of a type that is not read as text");
          if (!LISTED.contains(type) && attribute.child(1).octets().length > 0) {
            unread.remove(type);
          }
        }
      }
    }
  }

  static List<Der> emailAddresses(Der name) throws IOException {
    List<Der> addresses = new ArrayList<>();
    for (Der relative : name.children()) {
      for (Der attribute : relative.children()) {
        if (Shapes.oid(attribute.child(0)).equals(EMAIL_ADDRESS)) {
          addresses.add(attribute.child(1));
        }
      }
    }
    return addresses;
  }

  private static String comparable(Der value) throws IOException {
    return switch (value.tag()) {
      case UTF8 -> fold(value.octets());
      case IA5 -> fold(Shapes.ascii(value));
      case PRINTABLE -> fold(printable(value.octets()));
      case BMP -> fold(wide(value.octets(), Character.BYTES));
      case UNIVERSAL -> fold(wide(value.octets(), Integer.BYTES));
      default -> HexFormat.of().formatHex(value.encoded());
    };
  }

  private static byte[] printable(byte[] text) throws IOException {
    for (byte c : text) {
      boolean letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
      Shapes.require(
          letter || (c >= '\'' && c <= ':') || c == ' ' || c == '=' || c == '?',
          "a PrintableString has a character outside its alphabet");
    }
    return text;
  }

  private static byte[] wide(byte[] text, int width) throws IOException {
    Shapes.require(text.length % width == 0, "a string ends inside a character");
    StringBuilder decoded = new StringBuilder();
    for (ByteBuffer rest = ByteBuffer.wrap(text); rest.hasRemaining(); ) {
      int c = width == Character.BYTES ? rest.getChar() : rest.getInt();
      boolean nonCharacter = (c & 0xfffe) == 0xfffe || (c >= 0xfdd0 && c <= 0xfdef);
      Shapes.require(
          Character.isValidCodePoint(c)
              && !nonCharacter
              && Character.getType(c) != Character.SURROGATE,
          "a string has a code that is no character");
      decoded.appendCodePoint(c);
    }
    return decoded.toString().getBytes(UTF_8);
  }

  /** The leading quote keeps text apart from the hexadecimal of other types. */
  private static String fold(byte[] utf8) {
    StringBuilder folded = new StringBuilder("'");
    boolean gap = false;
    for (char c : new String(utf8, ISO_8859_1).toCharArray()) {
      if (c != ' ') {
        folded.append(gap ? " " : "").append(c >= 'A' && c <= 'Z' ? Character.toLowerCase(c) : c);
      }
      gap = c == ' ' && folded.length() > 1;
    }
    return folded.toString();
  }
}
