package dev.sxg.core.internal.verify;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.internal.support.FileFailures;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.SignatureHeader;
import dev.sxg.core.internal.format.SignedHeaders;
import dev.sxg.core.internal.format.Urls;
import dev.sxg.core.internal.mice.MiDecoder;
import dev.sxg.core.internal.rules.ResponseChecks;
import dev.sxg.core.internal.rules.ResponseRules;
import dev.sxg.core.internal.rules.UrlRules;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Expiry;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.report.Verdict;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The verification of one exchange. A failure stops only the checks that depend on what failed, so
 * the report lists every independent one. Not thread-safe.
 */
public final class Verification<P> {
  private static final Check UNREAD =
      Check.skipped(Reason.PAYLOAD_MISMATCH, "the payload has not been read to its end");

  private static final Check NOT_CURRENT =
      Check.skipped(
          Reason.SIGNATURE_NOT_CURRENT,
          "judged as of the signature's own date. That does not prove that the content is still current, nor that the certificate was not revoked later, nor when it was signed: whoever has since got the key can sign under an old date");

  private final VerifierSettings<P> settings;
  private final Instant now;
  private final List<Check> checks = new ArrayList<>(72);
  private @Nullable Frame frame;
  private @Nullable WebUrl url;
  private SignatureSelection.@Nullable Selected<P> selected;
  private List<Expiry> expiries = List.of();
  private byte @Nullable [] digest;
  private @Nullable MiDecoder body;
  private Check payload = UNREAD;

  /** Finds the URL, signatures and headers of an exchange in whatever form it came. */
  @FunctionalInterface
  public interface FrameSource {
    Frame frame() throws IOException;
  }

  /** What a valid head proves, with the payload still to be read. */
  public record Proven<P>(Frame frame, SignatureEntry signature, P signer, MiDecoder body) {}

  public Verification(VerifierSettings<P> settings, List<Check> outerChecks) {
    this(settings, outerChecks, settings.clock().instant());
  }

  Verification(VerifierSettings<P> settings, List<Check> outerChecks, Instant now) {
    this.settings = settings;
    this.now = now;
    this.checks.addAll(outerChecks);
    settings.rules().narrow(checks);
  }

  /**
   * Checks all but the payload's records.
   *
   * @throws IOException only if the input itself cannot be read
   */
  public void checkHead(FrameSource source, InputStream in, Expectation expected)
      throws IOException {
    checkFrame(source, expected);
    if (hasPayload()) {
      startPayload(in, contentNeeded(expected), expected);
    }
  }

  /** Checks what stands before the payload. This is the one step that asks for chains. */
  void checkFrame(FrameSource source, Expectation expected) throws IOException {
    Frame read;
    try {
      read = source.frame();
    } catch (SxgException e) {
      checks.addAll(e.report().failures());
      return;
    }
    frame = read;
    checks.add(Check.passed(Reason.EXCHANGE_TRUNCATED));
    checkUrl(read, expected.url());
    ResponseChecks response = checkResponse(read, expected.request());
    checkSignatures(read, response);
    settings.rules().narrow(checks);
    digest = response.digest();
  }

  /** Returns whether the frame says enough for a payload to be checked. */
  boolean hasPayload() {
    return digest != null;
  }

  /** Returns how much of the payload the caller's rule is to see. */
  int contentNeeded(Expectation expected) {
    int needed = url == null ? 0 : expected.contentNeeded().applyAsInt(url.toString());
    return needed != 0 && report().isValid() ? needed : 0;
  }

  /** Reads the record size, and as many records as the caller's rule needs. */
  void startPayload(InputStream in, int contentNeeded, Expectation expected) throws IOException {
    byte[] proof = Objects.requireNonNull(digest);
    startBody(
        new MiDecoder(
            checkContent(in, proof, contentNeeded, expected), proof, this::refusePayload));
  }

  /**
   * Checks the head with the signatures that its validity URLs offer, and copies the exchange as it
   * is proven.
   *
   * @param keep whether to go on with the old signatures if there is no news, and not refuse
   */
  public Frame refresh(
      Frame held,
      InputStream in,
      Expectation expected,
      ValidityOffer.Source source,
      boolean keep,
      OutputStream out)
      throws IOException {
    Frame fresh;
    List<Check> noNews = List.of();
    try {
      fresh = new SignatureRefresh<>(settings, held, now).refresh(source);
      checks.add(Check.passed(Reason.VALIDITY_NO_NEWS));
    } catch (SxgException e) {
      noNews = e.report().failures();
      if (!keep
          || !noNews.stream().allMatch(check -> check.reason().equals(Reason.VALIDITY_NO_NEWS))) {
        throw e;
      }
      fresh = held;
    }
    Frame chosen = fresh;
    checkHead(() -> chosen, in, expected);
    // The want of news is a fault only where the old signature is known to be of no use.
    if (report().verdict() == Verdict.INVALID && (selected == null || !selected.accepted())) {
      checks.addAll(noNews);
    }
    MiDecoder proven = proven().body();
    out.write(chosen.toBytes());
    proven.copyEncodedTo(out);
    return chosen;
  }

  /** Returns what is proven so far, or refuses. */
  public Proven<P> proven() throws SxgException {
    Report report = report();
    P signer = selected != null && selected.accepted() ? selected.signer() : null;
    if (!report.isValid() || frame == null || selected == null || signer == null || body == null) {
      throw new SxgException(report);
    }
    return new Proven<>(frame, selected.signature(), signer, body);
  }

  /** Reads the payload through, even behind a bad head. Only behind a good one is it copied. */
  public Report finish(@Nullable OutputStream copy) throws IOException {
    if (body != null) {
      try {
        if (copy != null && report().isValid()) {
          body.transferTo(copy);
        } else {
          body.drain();
        }
      } catch (SxgException e) {
        rethrowUnlessRecorded(e);
      }
    }
    return report();
  }

  public Report report() {
    List<Check> all = new ArrayList<>(checks.size() + 1);
    all.addAll(checks);
    all.add(body == null || payload.isFailed() ? payload : checkProgress(body));
    return Report.of(url == null ? null : url.toString(), all, expiries);
  }

  private static Check checkProgress(MiDecoder body) {
    Exception failure = body.inputFailure();
    if (body.isComplete()) {
      return Check.passed(Reason.PAYLOAD_MISMATCH);
    }
    return failure == null
        ? UNREAD
        : Check.failed(
            Reason.PAYLOAD_UNREADABLE,
            "the payload could not be read to its end: " + FileFailures.cause(failure),
            "read the exchange again");
  }

  private void checkUrl(Frame read, @Nullable WebUrl expected) {
    try {
      url = Urls.fallback(read.url());
    } catch (SxgException e) {
      checks.addAll(e.report().failures());
      return;
    }
    checks.add(Check.passed(Reason.URL_INVALID));
    UrlRules.checkFallback(read.url(), url, checks);
    if (expected != null) {
      checks.add(
          expected.equals(url)
              ? Check.passed(Reason.URL_UNEXPECTED)
              : Check.failed(
                      Reason.URL_UNEXPECTED,
                      "the exchange is for " + url + ", not " + expected,
                      "ask for the right exchange, or expect this URL")
                  .with("url", url)
                  .with("expected", expected));
    }
  }

  private void checkSignatures(Frame read, ResponseChecks response) {
    SignatureHeader header;
    try {
      header = SignatureHeader.parse(read.signature());
    } catch (SxgException e) {
      checks.addAll(e.report().failures());
      response.addAllTo(checks);
      return;
    }
    checks.add(Check.passed(Reason.SIGNATURE_MALFORMED));
    if (url == null) {
      checks.add(
          Check.skipped(Reason.SIGNATURE_MISMATCH, "without a URL, no signature can be trusted"));
      response.addAllTo(checks);
      return;
    }
    ReceivedHead head =
        new ReceivedHead(read, header.entries(), response, now, settings.asOfSigning());
    selected = new SignatureSelection<>(settings, head, url).select(checks);
    checks.addAll(head.reported());
    if (settings.asOfSigning()) {
      checks.add(NOT_CURRENT);
    }
    expiries = expiries(selected.signature(), selected.signer());
  }

  private static List<Expiry> expiries(SignatureEntry signature, @Nullable Object signer) {
    List<Expiry> all = new ArrayList<>(3);
    all.add(new Expiry(signature.expiresInstant(), Expiry.Part.SIGNATURE));
    if (signer instanceof CertChain chain) {
      chain.ocsp().ifPresent(answer -> all.add(new Expiry(answer.nextUpdate(), Expiry.Part.OCSP)));
      all.add(new Expiry(chain.leaf().getNotAfter().toInstant(), Expiry.Part.CERTIFICATE));
    }
    return all;
  }

  private static ResponseChecks checkResponse(Frame read, @Nullable Map<String, String> request) {
    try {
      ResponseChecks response = ResponseRules.check(SignedHeaders.parse(read.headers()), request);
      response.form().add(0, Check.passed(Reason.CBOR_NOT_CANONICAL));
      return response;
    } catch (SxgException e) {
      return ResponseChecks.unreadable(e.report().failures());
    }
  }

  /** Reads ahead for the caller's rule, and returns the input from where it stood. */
  private InputStream checkContent(InputStream in, byte[] proof, int needed, Expectation expected)
      throws IOException {
    if (url == null || needed == 0) {
      return in;
    }
    InputStream rewindable = new BufferedInputStream(in);
    rewindable.mark(Integer.MAX_VALUE);
    try {
      MiDecoder start = new MiDecoder(rewindable, proof, this::refusePayload);
      start.start();
      checks.addAll(expected.content().apply(url.toString(), start.readNBytes(needed)));
    } catch (SxgException e) {
      rethrowUnlessRecorded(e);
    }
    rewindable.reset();
    rewindable.mark(0);
    return rewindable;
  }

  private void startBody(MiDecoder decoder) throws IOException {
    try {
      decoder.start();
      checks.add(Check.passed(Reason.PAYLOAD_RECORD_SIZE));
      body = decoder;
    } catch (SxgException e) {
      rethrowUnlessRecorded(e);
    }
  }

  /**
   * The input may be a stream that refuses for reasons of its own, which must not pass for an end.
   */
  private void rethrowUnlessRecorded(SxgException refusal) throws SxgException {
    if (!payload.isFailed()) {
      throw refusal;
    }
  }

  private SxgException refusePayload(Check failure) {
    payload = failure;
    return new SxgException(report());
  }
}
