package dev.sxg.disclosure.txt;

import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.txt.internal.fields.Field;
import dev.sxg.disclosure.txt.internal.notes.Code;
import dev.sxg.disclosure.txt.internal.notes.Notes;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * What a check found, and what the file says. Of a signed file only the signed text is read. The
 * values of an invalid file are still given, for diagnosis: trust them only if {@link #isValid}.
 */
public final class TxtReport {
  /** What the file says. */
  record Content(
      boolean parsed,
      List<Field> fields,
      Optional<Instant> expires,
      boolean signed,
      Optional<String> signer) {
    static final Content NONE =
        new Content(false, List.of(), Optional.empty(), false, Optional.empty());
  }

  private final TxtKind kind;
  private final Findings findings;
  private final Content content;

  TxtReport(TxtKind kind, Notes notes, Content content) {
    this.kind = kind;
    this.findings = notes.findings();
    this.content = content;
  }

  /** The rules that were applied. */
  public TxtKind kind() {
    return kind;
  }

  /** The findings, in the order of their lines. */
  public Findings findings() {
    return findings;
  }

  /** Whether the file was read and has no error. */
  public boolean isValid() {
    return findings.isValid() && !isUndetermined();
  }

  /** Whether no error was found, but only because the server gave no answer to judge. */
  public boolean isUndetermined() {
    return findings.isValid() && findings.has(Code.HTTP_UNREACHABLE.id());
  }

  /**
   * Whether the text was parsed. If not, as for a file that is too large or damaged, an absent
   * {@code Expires} or {@code Canonical} proves nothing.
   */
  public boolean wasParsed() {
    return content.parsed();
  }

  /** When the file goes stale: the earliest {@code Expires} that can be read in either form. */
  public Optional<Instant> expires() {
    return content.expires();
  }

  /** The values of {@code Canonical}. */
  public List<String> canonical() {
    return values(Field.CANONICAL);
  }

  /**
   * Whether the file may stand at this URL: it has no {@code Canonical}, or lists the URL. The case
   * of scheme and host, a default port and needless percent-encoding make no difference.
   */
  public boolean allowsUrl(String url) {
    return Placement.allows(canonical(), url);
  }

  /** The values of a field, whose name may be in any letter case, in the order of the file. */
  public List<String> values(String name) {
    return content.fields().stream().filter(field -> field.is(name)).map(Field::value).toList();
  }

  /** Whether the file has the form of a signed one. See {@link #signer} for whether it is. */
  public boolean claimsSignature() {
    return content.signed();
  }

  /** The fingerprint of the trusted primary key whose signature was verified. */
  public Optional<String> signer() {
    return content.signer();
  }

  @Override
  public String toString() {
    return kind.fileName() + " " + findings.all();
  }
}
