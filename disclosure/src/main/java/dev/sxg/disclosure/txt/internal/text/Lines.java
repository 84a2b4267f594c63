package dev.sxg.disclosure.txt.internal.text;

import static dev.sxg.disclosure.txt.internal.notes.Notes.NO_LINE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.disclosure.internal.Utf16;
import dev.sxg.disclosure.txt.internal.notes.Code;
import dev.sxg.disclosure.txt.internal.notes.Notes;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns bytes into lines, reading past an editor's habits so that each is named once. */
public final class Lines {
  public static final int MAX_BYTES = 32 * 1024;
  private static final int MAX_LINES = 1000;
  private static final String UTF8_BOM = "\u00ef\u00bb\u00bf";
  public static final String SAVE_AS_UTF8 = "save the file as UTF-8 without a byte order mark";

  private static final Pattern LINE_END = Pattern.compile("\r++\n?|\n");
  private static final Pattern MARKUP =
      Pattern.compile(
          "\\s*+<(?:!doctype|!--|\\?xml|(?:html|head|body|meta|script|title|div|h1|p)[\\s>])",
          Pattern.CASE_INSENSITIVE);

  private Lines() {}

  /** Returns nothing if the bytes are not worth reading as fields; the notes then say why. */
  public static Optional<List<Line>> read(byte[] bytes, Notes notes) {
    int length = Math.min(bytes.length, MAX_BYTES);
    Optional<Charset> wide = Utf16.detect(bytes);
    String octets =
        wide.map(charset -> toOctets(new String(bytes, 0, length, charset)))
            .orElseGet(() -> new String(bytes, 0, length, ISO_8859_1));
    String text = octets.replaceFirst("^(?:" + UTF8_BOM + ")++", "");
    if (!isReadable(text, bytes.length, notes)) {
      return Optional.empty();
    }
    if (wide.isPresent()) {
      notes.error(Code.ENCODING_NOT_UTF8, 1, "the file is in " + wide.get(), SAVE_AS_UTF8);
    } else if (octets.startsWith(UTF8_BOM)) {
      notes.error(Code.ENCODING_BOM, 1, "the file starts with a byte order mark", SAVE_AS_UTF8);
    }
    return split(text, notes);
  }

  private static String toOctets(String text) {
    return new String(text.getBytes(UTF_8), ISO_8859_1);
  }

  private static boolean isReadable(String text, int size, Notes notes) {
    if (MARKUP.matcher(text).lookingAt()) {
      notes.error(
          Code.FILE_HTML,
          1,
          "this is a web page, not a list of fields",
          "publish the plain text file, and see that no catch-all page takes its place");
    } else if (size > MAX_BYTES) {
      notes.error(
          Code.LIMIT_SIZE,
          NO_LINE,
          "the file is larger than " + MAX_BYTES + " bytes, which readers may refuse",
          "shorten it, and link to long texts with Policy");
    } else if (text.startsWith("{\\rtf")) {
      notes.error(Code.FILE_BINARY, 1, "the file is rich text (RTF)", "save it as plain text");
    } else if (text.isBlank()) {
      notes.error(Code.FILE_EMPTY, NO_LINE, "the file is empty", "add Contact and Expires fields");
    } else if (text.indexOf('\0') >= 0) {
      notes.error(
          Code.FILE_BINARY,
          (int) text.chars().limit(text.indexOf('\0')).filter(c -> c == '\n').count() + 1,
          "the file holds a zero byte, so it is not UTF-8 text",
          SAVE_AS_UTF8 + "; to sign it, make a cleartext signature");
    } else {
      return true;
    }
    return false;
  }

  private static Optional<List<Line>> split(String text, Notes notes) {
    List<Line> lines = new ArrayList<>();
    Matcher end = LINE_END.matcher(text);
    int start = 0;
    while (end.find()) {
      lines.add(new Line(lines.size() + 1, text.substring(start, end.start())));
      start = end.end();
      if (!end.group().equals("\n") && !end.group().equals("\r\n")) {
        notes.errorOnce(
            Code.LINE_BARE_CR,
            lines.size(),
            "a carriage return is not followed by a line feed",
            "end every line with LF or CRLF");
      }
      if (end.group().endsWith("\r")) {
        for (int extra = end.group().length() - 1; extra > 0; extra--) {
          lines.add(new Line(lines.size() + 1, ""));
        }
      }
    }
    if (start < text.length()) {
      Line last = new Line(lines.size() + 1, text.substring(start));
      lines.add(last);
      // An end-of-file mark gets its own finding, and removing it leaves no line.
      if (!last.octets().equals("\u001a")) {
        notes.error(
            Code.LINE_NO_END, last.number(), "the last line has no line end", "add a line break");
      }
    }
    if (lines.size() > MAX_LINES) {
      notes.error(
          Code.LIMIT_LINES,
          MAX_LINES + 1,
          "the file has " + lines.size() + " lines; readers may refuse more than " + MAX_LINES,
          "remove comments and blank lines");
      return Optional.empty();
    }
    return Optional.of(lines);
  }
}
