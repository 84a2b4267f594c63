package dev.sxg.disclosure.txt;

import static dev.sxg.disclosure.txt.internal.notes.Notes.NO_LINE;

import dev.sxg.disclosure.txt.internal.fields.Field;
import dev.sxg.disclosure.txt.internal.fields.FieldParser;
import dev.sxg.disclosure.txt.internal.fields.FieldRules;
import dev.sxg.disclosure.txt.internal.fields.RequiredFields;
import dev.sxg.disclosure.txt.internal.notes.Code;
import dev.sxg.disclosure.txt.internal.notes.Notes;
import dev.sxg.disclosure.txt.internal.pgp.Cleartext;
import dev.sxg.disclosure.txt.internal.pgp.PgpSignatureRules;
import dev.sxg.disclosure.txt.internal.pgp.RingKey;
import dev.sxg.disclosure.txt.internal.text.Line;
import dev.sxg.disclosure.txt.internal.text.Lines;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Checks security.txt or canary.txt files. Bad content gives findings, never an exception.
 * Immutable and thread-safe.
 */
public final class TxtChecker {
  /** The size of the largest file that is read. To have a larger one named, pass one byte more. */
  public static final int MAX_BYTES = Lines.MAX_BYTES;

  private final TxtKind kind;
  private final @Nullable PgpPublicKeys keys;

  private TxtChecker(TxtKind kind, @Nullable PgpPublicKeys keys) {
    this.kind = Objects.requireNonNull(kind, "kind");
    this.keys = keys;
  }

  /** A checker that reports any signature as not checked. */
  public static TxtChecker of(TxtKind kind) {
    return new TxtChecker(kind, null);
  }

  /** A checker that also requires a good signature by one of these keys. */
  public TxtChecker signedBy(PgpPublicKeys trusted) {
    return new TxtChecker(kind, Objects.requireNonNull(trusted, "trusted"));
  }

  /** Checks a file's bytes as they stand at a time. */
  public TxtReport check(byte[] bytes, Instant at) {
    return check(bytes, at, List.of(), new Notes());
  }

  /** Also checks that the file may be published at a URL: https, the path and {@code Canonical}. */
  public TxtReport check(byte[] bytes, Instant at, String url) {
    Notes notes = new Notes();
    Placement.checkScheme(url, notes);
    Placement.advisePath(url, kind, notes);
    return check(bytes, at, List.of(url), notes);
  }

  /** Checks a file, reading no more of it than the limit. */
  public TxtReport check(Path file, Instant at) throws IOException {
    return check(read(file), at);
  }

  /**
   * Fetches a file and also checks how it is served. A URL without a path stands for the site's
   * well-known file.
   *
   * @throws IllegalArgumentException unless the URL is an http or https URL with a host
   */
  public TxtReport checkUrl(URI url, TxtFetcher fetcher, Instant at) {
    Notes notes = new Notes();
    return new Retrieval(kind, fetcher, notes)
        .fetch(url)
        .map(fetched -> check(fetched.response().body(), at, fetched.urls(), notes))
        .orElseGet(() -> unread(notes));
  }

  /**
   * Checks the file that applies to a folder and, for canary.txt, those of its subfolders. A
   * canary.txt covers its own folder and those below, so the one that applies may lie above. If
   * none applies, the folder itself gets a report, with {@code file.missing}.
   *
   * @return the reports by file, starting with the one for the folder
   */
  public Map<Path, TxtReport> checkFolder(Path folder, Instant at) throws IOException {
    return new FolderScope(this, kind, at).check(folder);
  }

  static byte[] read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(MAX_BYTES + 1);
    }
  }

  TxtReport unread(Notes notes) {
    return new TxtReport(kind, notes, TxtReport.Content.NONE);
  }

  /** Checks bytes that were found at each of the URLs, if any. */
  TxtReport check(byte[] bytes, Instant at, List<String> urls, Notes notes) {
    Optional<List<Line>> lines = Lines.read(bytes, notes);
    if (lines.isEmpty()) {
      return unread(notes);
    }
    Optional<Cleartext> signed = Cleartext.read(lines.get(), notes);
    List<Line> text = signed.map(Cleartext::text).orElse(lines.get());
    boolean broken = notes.has(Code.SIGNATURE_MALFORMED);
    if (broken && text.isEmpty()) {
      return unread(notes);
    }
    List<RingKey> trusted = keys == null ? null : keys.all();
    Optional<RingKey> signer =
        signed
            .flatMap(Cleartext::signature)
            .filter(block -> !broken)
            .flatMap(block -> new PgpSignatureRules(block, text, at, notes).check(trusted));
    if (signed.isEmpty() && keys != null) {
      notes.error(
          Code.SIGNATURE_MISSING,
          NO_LINE,
          "a key was given, but the file is not signed",
          "do not trust it; if it is yours, sign it");
    }
    List<Field> fields = FieldParser.parse(text, kind.syntax(), notes);
    FieldRules rules = new FieldRules(fields, kind.syntax(), notes);
    Optional<Instant> expires = rules.check(at);
    RequiredFields.check(text, fields, kind.syntax(), at, notes);
    Placement.checkCanonical(fields, urls, kind, notes);
    if (!notes.hasError()) {
      rules.advise(signed.isPresent());
      signer.flatMap(RingKey::expires).ifPresent(end -> adviseKeyEnd(end, expires, notes));
    }
    return new TxtReport(
        kind,
        notes,
        new TxtReport.Content(
            true, fields, expires, signed.isPresent(), signer.map(RingKey::primaryFingerprint)));
  }

  private static void adviseKeyEnd(Instant keyEnd, Optional<Instant> expires, Notes notes) {
    if (expires.filter(keyEnd::isBefore).isPresent()) {
      notes.warning(
          Code.KEY_EXPIRES_FIRST,
          NO_LINE,
          "the key expires at " + keyEnd + ", before the file does",
          "extend the key, or set an earlier Expires");
    }
  }
}
