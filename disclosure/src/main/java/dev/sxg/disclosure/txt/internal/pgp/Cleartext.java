package dev.sxg.disclosure.txt.internal.pgp;

import static dev.sxg.disclosure.internal.Quotes.quote;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sxg.disclosure.txt.internal.notes.Code;
import dev.sxg.disclosure.txt.internal.notes.Notes;
import dev.sxg.disclosure.txt.internal.text.Characters;
import dev.sxg.disclosure.txt.internal.text.Line;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A file in the cleartext signature framework (RFC 4880, 7). The lines that are hashed and the
 * lines that are parsed are the same objects, so the two can't disagree.
 *
 * @param text the signed lines, with dash-escaping undone
 * @param signature absent if the block is broken, which a finding then explains
 */
public record Cleartext(List<Line> text, Optional<Block> signature) {
  public static final String BEGIN_MESSAGE = "-----BEGIN PGP SIGNED MESSAGE-----";
  public static final String BEGIN_SIGNATURE = "-----BEGIN PGP SIGNATURE-----";
  public static final String END_SIGNATURE = "-----END PGP SIGNATURE-----";
  static final String SIGN_AGAIN = "sign the text again, and publish the result unchanged";

  private static final Pattern HASH_HEADER = Pattern.compile("Hash: [A-Za-z0-9][A-Za-z0-9, -]*+");
  private static final Pattern ARMOUR_HEADER =
      Pattern.compile("(?:Version|Comment|MessageID|Hash|Charset):[\\t\\x20-\\x7e\\x80-\\xff]*+");

  /** The signature packets, and the hashes that the header at {@code hashLine} announces. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or shared.
  public record Block(int line, byte[] packets, int hashLine, List<String> hashes) {}

  /** Returns nothing if the file is not signed. */
  public static Optional<Cleartext> read(List<Line> file, Notes notes) {
    int begin = find(file, 0, BEGIN_MESSAGE, notes);
    if (begin == file.size()) {
      return withoutHeader(file, notes);
    }
    String header = file.get(begin).octets();
    String indent = header.substring(0, header.indexOf('-'));
    if (begin > 0 || !indent.isEmpty()) {
      boolean blanks =
          file.subList(0, begin).stream().map(Cleartext::apparent).allMatch(String::isEmpty);
      notes.error(
          Code.SIGNATURE_TEXT_BEFORE,
          1,
          (blanks ? "blanks come" : "unsigned text comes") + " before the PGP header",
          "make " + BEGIN_MESSAGE + " the very start of the file, and indent no line");
    }
    List<Line> lines = unindented(file, begin, indent);
    int signature = find(lines, begin + 1, BEGIN_SIGNATURE, notes);
    List<String> hashes = new ArrayList<>();
    int textStart = begin + 1 + readHeaders(lines.subList(begin + 1, signature), hashes, notes);
    List<Line> text = unescape(lines.subList(textStart, signature), notes);
    int end = find(lines, signature, END_SIGNATURE, notes);
    if (end == lines.size()) {
      String missing = signature == end ? BEGIN_SIGNATURE : END_SIGNATURE;
      malformed(lines.get(end - 1), "the line " + missing + " is missing", notes);
      return Optional.of(new Cleartext(text, Optional.empty()));
    }
    checkNothingFollows(lines.subList(end + 1, lines.size()), notes);
    Line first = lines.get(signature);
    try {
      List<Line> armour = lines.subList(signature + 1, end);
      byte[] packets = Armor.decode(armour.stream().map(Line::trimmed).toList());
      checkArmourHeaders(armour, notes);
      Block block = new Block(first.number(), packets, lines.get(begin).number() + 1, hashes);
      return Optional.of(new Cleartext(text, Optional.of(block)));
    } catch (IOException e) {
      malformed(first, "the signature is damaged: " + e.getMessage(), notes);
      return Optional.of(new Cleartext(text, Optional.empty()));
    }
  }

  /** What a signature covers: CRLF between the lines, and no blanks at their ends. */
  public static byte[] signedBytes(List<Line> text) {
    return text.stream()
        .map(Line::trimmed)
        .collect(Collectors.joining("\r\n"))
        .getBytes(ISO_8859_1);
  }

  /** A signature that lost its header, or is of another form, covers no text that can be told. */
  private static Optional<Cleartext> withoutHeader(List<Line> file, Notes notes) {
    for (Line line : file) {
      if (List.of(BEGIN_SIGNATURE, "-----BEGIN PGP MESSAGE-----").contains(apparent(line))) {
        notes.error(
            Code.SIGNATURE_MALFORMED,
            line.number(),
            "this is no cleartext signature: no line reads " + BEGIN_MESSAGE,
            "sign the text with a cleartext signature, as gpg --clearsign makes");
        return Optional.of(new Cleartext(List.of(), Optional.empty()));
      }
    }
    return Optional.empty();
  }

  /** Also finds a marker with blanks or the wrong number of dashes, so as to name that once. */
  private static int find(List<Line> lines, int from, String marker, Notes notes) {
    Pattern near = Pattern.compile("-++" + marker.replace("-", "") + "-*+");
    for (int i = from; i < lines.size(); i++) {
      Line line = lines.get(i);
      if (near.matcher(apparent(line)).matches()) {
        // What stands before the header has a finding of its own.
        int start = marker.equals(BEGIN_MESSAGE) ? line.octets().indexOf('-') : 0;
        if (!line.trimmed().substring(start).equals(marker)) {
          malformed(line, "the line must read " + marker, notes);
        }
        return i;
      }
    }
    return lines.size();
  }

  private static String apparent(Line line) {
    return Characters.apparent(line.decoded());
  }

  /** A block that was indented as a whole is one mistake. */
  private static List<Line> unindented(List<Line> file, int begin, String indent) {
    if (!file.stream()
        .skip(begin)
        .allMatch(line -> line.isBlank() || line.octets().startsWith(indent))) {
      return file;
    }
    return file.stream()
        .map(
            line ->
                line.octets().startsWith(indent)
                    ? new Line(line.number(), line.octets().substring(indent.length()))
                    : line)
        .toList();
  }

  /** Returns how many lines come before the signed text. */
  private static int readHeaders(List<Line> lines, List<String> hashes, Notes notes) {
    int count = 0;
    while (count < lines.size() && HASH_HEADER.matcher(lines.get(count).trimmed()).matches()) {
      for (String name : lines.get(count).trimmed().substring("Hash: ".length()).split(",", -1)) {
        hashes.add(name.strip().toUpperCase(Locale.ROOT));
      }
      count++;
    }
    if (count == lines.size()) {
      return count;
    }
    Line next = lines.get(count);
    if (next.isBlank()) {
      return count + 1;
    }
    malformed(
        next,
        "only Hash lines and an empty line may precede the signed text, not "
            + quote(next.decoded()),
        notes);
    // Whatever stands above the first empty line is unsigned, and so is not read.
    for (int i = count; i < lines.size(); i++) {
      if (lines.get(i).isBlank()) {
        return i + 1;
      }
    }
    return lines.size();
  }

  private static List<Line> unescape(List<Line> lines, Notes notes) {
    List<Line> text = new ArrayList<>();
    for (Line line : lines) {
      boolean escaped = line.octets().startsWith("- ");
      if (!escaped && line.octets().startsWith("-") && !notes.has(Code.SIGNATURE_MALFORMED)) {
        notes.errorOnce(
            Code.SIGNATURE_DASH_ESCAPE,
            line.number(),
            "a signed line that starts with a dash must have \"- \" before it",
            SIGN_AGAIN);
      }
      text.add(escaped ? new Line(line.number(), line.octets().substring(2)) : line);
    }
    return List.copyOf(text);
  }

  /** These lines are unsigned, and a reader that knows no OpenPGP takes any for a field. */
  private static void checkArmourHeaders(List<Line> armour, Notes notes) {
    armour.stream()
        .takeWhile(line -> !line.isBlank())
        .filter(line -> !ARMOUR_HEADER.matcher(line.octets()).matches())
        .findFirst()
        .ifPresent(
            line ->
                malformed(
                    line, "unsigned text is in the signature: " + quote(line.decoded()), notes));
  }

  private static void checkNothingFollows(List<Line> rest, Notes notes) {
    if (!rest.isEmpty()) {
      // The last line is among those that must go.
      notes.withdraw(Code.LINE_NO_END);
      Optional<Line> text = rest.stream().filter(line -> !line.isBlank()).findFirst();
      notes.error(
          Code.SIGNATURE_TEXT_AFTER,
          text.orElse(rest.get(0)).number(),
          (text.isPresent() ? "unsigned text follows" : "blank lines follow") + " the signature",
          "make " + END_SIGNATURE + " the last line");
    }
  }

  private static void malformed(Line line, String message, Notes notes) {
    notes.errorOnce(Code.SIGNATURE_MALFORMED, line.number(), message, SIGN_AGAIN);
  }
}
