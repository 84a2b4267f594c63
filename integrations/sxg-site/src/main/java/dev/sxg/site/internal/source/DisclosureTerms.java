package dev.sxg.site.internal.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.CsafProbe;
import dev.sxg.disclosure.txt.TxtChecker;
import dev.sxg.disclosure.txt.TxtKind;
import dev.sxg.disclosure.txt.TxtReport;
import dev.sxg.report.Check;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.config.SiteSettings;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What security.txt, canary.txt and CSAF advisories must meet before they are signed. */
public final class DisclosureTerms {
  private static final int MAX_NAMED = 10;

  /** Blanks, the bytes of byte order marks, and the zero bytes of UTF-16. */
  private static final String BEFORE_JSON = " \t\r\n\u00ef\u00bb\u00bf\u00fe\u00ff\0";

  /** An advisory has no other top-level keys, so it starts with one of these. */
  private static final List<String> ADVISORY_KEYS =
      List.of("\"document\"", "\"product_tree\"", "\"vulnerabilities\"");

  /** The feeds, indexes and hashes there give away the IDs and titles of the advisories. */
  private static final Pattern RESTRICTED_FOLDER =
      Pattern.compile("(?i)^[^?#]*/\\.well-known/csaf/(green|amber|red)/");

  /** A document's media type, and the last moment at which a signature on it may hold. */
  public record Terms(String contentType, Instant notAfter) {}

  private DisclosureTerms() {}

  /**
   * Returns the terms on which a document is signed, or nothing for any other file.
   *
   * @throws SxgException if it must not be signed
   */
  public static Optional<Terms> check(
      String name,
      Content content,
      String url,
      SiteSettings settings,
      Instant now,
      Consumer<String> warn)
      throws IOException {
    checkFolder(url, settings);
    Optional<TxtKind> kind = Disclosures.kind(url).or(() -> TxtKind.ofName(name));
    List<Check> faults = new ArrayList<>();
    Terms terms;
    if (kind.isPresent()) {
      byte[] start = content.start();
      byte[] text = Arrays.copyOf(start, Math.min(start.length, Disclosures.MAX_BYTES));
      TxtReport report = TxtChecker.of(kind.get()).check(text, now);
      terms = new Terms(TxtKind.MEDIA_TYPE, notAfter(url, text, report, now));
      if (!isMeantAs(name, url, report)) {
        return Optional.empty();
      }
      faults.addAll(errors(report.findings()));
      Disclosures.check(url, text).stream().filter(Check::isFailed).forEach(faults::add);
    } else if (mayBeAdvisory(name, content) && CsafProbe.isCsaf(content.file())) {
      checkLabel(content, settings);
      if (!MediaTypes.ofName(name).orElse(MediaTypes.JSON).equals(MediaTypes.JSON)) {
        // It is published as something else, such as plain text.
        return Optional.empty();
      }
      terms = new Terms(MediaTypes.JSON, Instant.MAX);
      Findings findings = settings.advisoryChecker.check(content.file()).findings();
      faults.addAll(errors(findings));
      warnings(findings).forEach(warning -> warn.accept(name + ": " + warning));
    } else {
      return Optional.empty();
    }
    if (!settings.allowInvalid) {
      SxgException.throwIfFailed(faults);
    } else if (!faults.isEmpty()) {
      Check fault = faults.get(0);
      String state =
          fault.reason().equals(SiteReasons.UNCHECKED_DOCUMENT) ? "unchecked" : "invalid";
      warn.accept(name + " is signed although it is " + state + ": " + fault.message());
    }
    return Optional.of(terms);
  }

  /**
   * Returns the last moment at which a signature on a payload may hold.
   *
   * @throws SxgException if that is past, or can't be told
   */
  public static Instant notAfter(String url, byte[] payload, Instant now) throws SxgException {
    Optional<TxtKind> kind = Disclosures.kind(url);
    return kind.isEmpty()
        ? Instant.MAX
        : notAfter(url, payload, TxtChecker.of(kind.get()).check(payload, now), now);
  }

  private static Instant notAfter(String url, byte[] text, TxtReport report, Instant now)
      throws SxgException {
    SxgException.throwIfFailed(Disclosures.unreadable(url, text, report).stream().toList());
    Instant expires = report.expires().orElse(Instant.MAX);
    if (expires.getEpochSecond() <= now.getEpochSecond()) {
      throw new SxgException(
          Check.failed(
                  SiteReasons.EXPIRED_DOCUMENT,
                  "the file's own Expires has passed",
                  "review the file, give it a new Expires, and sign it")
              .with("expires", expires)
              .with("now", now));
    }
    return expires;
  }

  /** Away from the well-known places, the name may be that of a chapter on security. */
  private static boolean isMeantAs(String name, String url, TxtReport report) {
    return name.indexOf('/') < 0
        || Disclosures.isWellKnown(url)
        || !report.values("Contact").isEmpty()
        || !report.values("Expires").isEmpty();
  }

  /** Spares other files the probe, which reads JSON to its end. */
  private static boolean mayBeAdvisory(String name, Content content) {
    if (MediaTypes.ofName(name).equals(Optional.of(MediaTypes.JSON))) {
      return true;
    }
    if (!opensObject(content.start())) {
      return false;
    }
    String start = new String(content.start(), ISO_8859_1).replace("\0", "");
    return ADVISORY_KEYS.stream().anyMatch(start::contains);
  }

  private static boolean opensObject(byte[] start) {
    for (byte b : start) {
      if (BEFORE_JSON.indexOf(b & 0xff) < 0) {
        return b == '{';
      }
    }
    return false;
  }

  private static void checkFolder(String url, SiteSettings settings) throws SxgException {
    Matcher folder = RESTRICTED_FOLDER.matcher(url);
    if (!settings.allowRestricted && folder.find()) {
      throw new SxgException(
          Check.failed(
                  SiteReasons.RESTRICTED_DOCUMENT,
                  "the file is in a folder for restricted advisories, and anyone may pass an exchange on",
                  "keep that folder off the site, or allow restricted advisories")
              .with("label", folder.group(1).toUpperCase(Locale.ROOT)));
    }
  }

  private static void checkLabel(Content content, SiteSettings settings) throws IOException {
    String label = CsafProbe.tlpLabel(content.file()).orElse("WHITE");
    if (!CsafProbe.isPublicLabel(label) && !settings.allowRestricted) {
      throw new SxgException(
          Check.failed(
                  SiteReasons.RESTRICTED_DOCUMENT,
                  "the advisory is not labelled TLP:WHITE or TLP:CLEAR, and anyone may pass an exchange on",
                  "keep it off the site, or allow restricted advisories")
              .with("label", label));
    }
  }

  private static List<Check> errors(Findings findings) {
    return findings.at(Level.ERROR).stream().limit(MAX_NAMED).map(DisclosureTerms::error).toList();
  }

  /** The first warning of each code, since one slip may recur for every product. */
  private static List<String> warnings(Findings findings) {
    Map<String, String> first = new LinkedHashMap<>();
    for (Finding finding : findings.at(Level.WARNING)) {
      String cure = finding.cure().isEmpty() ? "" : "; " + finding.cure();
      first.putIfAbsent(finding.code(), placed(finding) + " (" + finding.code() + ")" + cure);
    }
    return List.copyOf(first.values());
  }

  private static String placed(Finding finding) {
    String place = finding.location().toString();
    return place.isEmpty() ? finding.message() : place + ": " + finding.message();
  }

  private static Check error(Finding finding) {
    String cure = finding.cure().isEmpty() ? "correct the file" : finding.cure();
    return Check.failed(
            finding.code().equals("json.memory")
                ? SiteReasons.UNCHECKED_DOCUMENT
                : SiteReasons.INVALID_DOCUMENT,
            placed(finding),
            cure)
        .with("finding", finding.code());
  }
}
