package dev.sxg.disclosure.txt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.internal.Quotes;
import dev.sxg.disclosure.txt.internal.fields.Dates;
import dev.sxg.disclosure.txt.internal.fields.Field;
import dev.sxg.disclosure.txt.internal.fields.UriRules;
import dev.sxg.disclosure.txt.internal.notes.Code;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes a security.txt or canary.txt. Each method but {@link #expires} adds one more value. */
public final class TxtBuilder {
  private static final Pattern LINE_BREAK = Pattern.compile("\\R");

  private final TxtKind kind;
  private final List<String> comments = new ArrayList<>();
  private final List<String> fields = new ArrayList<>();
  private final List<String> languages = new ArrayList<>();
  private @Nullable Instant expires;

  private TxtBuilder(TxtKind kind) {
    this.kind = Objects.requireNonNull(kind, "kind");
  }

  /** Starts a file, which needs at least one {@link #contact}. */
  public static TxtBuilder of(TxtKind kind) {
    return new TxtBuilder(kind);
  }

  /** A URI, an e-mail address or a number that starts with +. Add the preferred one first. */
  public TxtBuilder contact(String contact) {
    return field(Field.CONTACT, UriRules.withScheme(contact));
  }

  /** A URL at which the file is published. */
  public TxtBuilder canonical(String url) {
    return field(Field.CANONICAL, url);
  }

  /** The URI of a key for encrypting reports. */
  public TxtBuilder encryption(String uri) {
    return field(Field.ENCRYPTION, uri);
  }

  /** The URI of the page that thanks reporters. */
  public TxtBuilder acknowledgments(String uri) {
    return field(Field.ACKNOWLEDGMENTS, uri);
  }

  /** The URI of the disclosure policy. */
  public TxtBuilder policy(String uri) {
    return field(Field.POLICY, uri);
  }

  /** The URI of security job offers. */
  public TxtBuilder hiring(String uri) {
    return field(Field.HIRING, uri);
  }

  /** The URL of a CSAF provider-metadata.json. */
  public TxtBuilder csaf(String url) {
    return field(Field.CSAF, url);
  }

  /** The tag of a language in which reports are welcome. */
  public TxtBuilder language(String tag) {
    languages.add(Objects.requireNonNull(tag, "tag"));
    return this;
  }

  /** A line of comment at the top of the file. */
  public TxtBuilder comment(String text) {
    comments.add(text.isEmpty() ? "#" : "# " + text);
    return this;
  }

  /** When the file goes stale. The default is midnight UTC of the 180th day after it is built. */
  public TxtBuilder expires(Instant time) {
    expires = Objects.requireNonNull(time, "time");
    return this;
  }

  /**
   * Returns the file's bytes.
   *
   * @throws TxtException if a value holds a line break, or the file would not be valid now
   */
  public byte[] build(Instant now) throws TxtException {
    List<String> lines = new ArrayList<>(comments);
    lines.addAll(fields);
    if (!languages.isEmpty()) {
      lines.add(Field.LANGUAGES + ": " + String.join(", ", languages));
    }
    Instant end = expires == null ? Dates.defaultExpiry(now) : expires;
    if (!Dates.isWritable(end)) {
      throw new TxtException(
          Code.EXPIRES_FORMAT, "Expires is out of range: " + end, "choose a time within a year");
    }
    lines.add(Dates.line(end, kind.syntax()));
    for (String line : lines) {
      if (LINE_BREAK.matcher(line).find()) {
        throw new TxtException(
            Code.FIELD_LINE_BREAK,
            "a line break follows " + Quotes.quote(LINE_BREAK.split(line, -1)[0]),
            "give each value separately");
      }
    }
    byte[] bytes = (String.join("\n", lines) + "\n").getBytes(UTF_8);
    requireValid(TxtChecker.of(kind).check(bytes, now));
    return bytes;
  }

  static void requireValid(TxtReport report) throws TxtException {
    if (!report.isValid()) {
      throw new TxtException(report.findings().at(Level.ERROR));
    }
  }

  private TxtBuilder field(String name, String value) {
    fields.add(name + ": " + Objects.requireNonNull(value, name));
    return this;
  }
}
