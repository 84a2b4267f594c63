package dev.sxg.core.internal.verify;

import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.SignatureHeader;
import dev.sxg.core.internal.format.SignedHeaders;
import dev.sxg.core.internal.format.Urls;
import dev.sxg.core.internal.mice.MiDecoder;
import dev.sxg.core.internal.rules.Profiles;
import dev.sxg.core.internal.rules.ResponseRules;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The verification of one exchange. A failure stops only the checks that depend on what failed, so
 * the report lists every independent one. Not thread-safe.
 */
public final class Verification<P> {
  private static final Check UNREAD =
      Check.skipped(Reason.PAYLOAD_MISMATCH, "the payload has not been read to its end");

  private final VerifierSettings<P> settings;
  private final List<Check> checks = new ArrayList<>(72);
  private @Nullable Frame frame;
  private @Nullable WebUrl url;
  private SignatureJudge.@Nullable Accepted<P> accepted;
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
    this.settings = settings;
    this.checks.addAll(outerChecks);
  }

  /**
   * Checks all but the payload's records.
   *
   * @throws IOException only if the input itself cannot be read
   */
  public void checkHead(
      FrameSource source,
      InputStream in,
      @Nullable WebUrl expected,
      @Nullable Map<String, String> request)
      throws IOException {
    Frame read;
    try {
      read = source.frame();
    } catch (SxgException e) {
      checks.addAll(e.report().failures());
      return;
    }
    frame = read;
    checks.add(Check.passed(Reason.EXCHANGE_TRUNCATED));
    checkUrl(read, expected);
    checkSignatures(read);
    byte[] digest = checkHeaders(read, request);
    Profiles.narrow(settings.profile(), checks);
    if (digest != null) {
      startBody(new MiDecoder(in, digest, this::refusePayload));
    }
  }

  /** Returns what is proven so far, or refuses. */
  public Proven<P> proven() throws SxgException {
    Report report = report();
    if (!report.isValid() || frame == null || accepted == null || body == null) {
      throw new SxgException(report);
    }
    return new Proven<>(frame, accepted.signature(), accepted.signer(), body);
  }

  /** Reads the payload through, even behind a bad head, and hands none of it out. */
  public Report finish() throws IOException {
    if (body != null) {
      try {
        body.drain();
      } catch (SxgException e) {
        rethrowUnlessRecorded(e);
      }
    }
    return report();
  }

  public Report report() {
    List<Check> all = new ArrayList<>(checks.size() + 1);
    all.addAll(checks);
    all.add(body != null && body.isComplete() ? Check.passed(Reason.PAYLOAD_MISMATCH) : payload);
    return Report.of(url == null ? null : url.toString(), all);
  }

  private void checkUrl(Frame read, @Nullable WebUrl expected) {
    try {
      url = Urls.fallback(read.url());
    } catch (SxgException e) {
      checks.addAll(e.report().failures());
      return;
    }
    checks.add(Check.passed(Reason.URL_INVALID));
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

  private void checkSignatures(Frame read) {
    SignatureHeader header;
    try {
      header = SignatureHeader.parse(read.signature());
    } catch (SxgException e) {
      checks.addAll(e.report().failures());
      return;
    }
    checks.add(Check.passed(Reason.SIGNATURE_MALFORMED));
    if (url == null) {
      checks.add(
          Check.skipped(Reason.SIGNATURE_MISMATCH, "without a URL, no signature can be trusted"));
    } else {
      accepted =
          new SignatureJudge<>(settings, read, url, settings.clock().instant())
              .judge(header.entries(), checks);
    }
  }

  private byte @Nullable [] checkHeaders(Frame read, @Nullable Map<String, String> request) {
    try {
      SignedHeaders headers = SignedHeaders.parse(read.headers());
      checks.add(Check.passed(Reason.CBOR_NOT_CANONICAL));
      return ResponseRules.check(headers, request, checks);
    } catch (SxgException e) {
      checks.addAll(e.report().failures());
      return null;
    }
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
