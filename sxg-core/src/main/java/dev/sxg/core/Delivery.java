package dev.sxg.core;

import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.HttpForms;
import dev.sxg.core.internal.http.HeaderFields;
import dev.sxg.core.internal.rules.OuterRules;
import dev.sxg.core.internal.verify.Verification.FrameSource;
import dev.sxg.report.Check;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An exchange as it arrived, in one of the draft's forms. It can be verified once. */
public final class Delivery {
  final List<Check> outerChecks;
  final InputStream in;
  private final FrameSource source;
  private @Nullable Frame frame;
  private @Nullable SxgException malformed;

  private Delivery(List<Check> outerChecks, FrameSource frame, InputStream in) {
    this.outerChecks = outerChecks;
    this.source = frame;
    this.in = in;
  }

  /** Takes the bytes of an application/signed-exchange file. */
  public static Delivery file(InputStream in) {
    return new Delivery(List.of(), () -> Frame.read(in), in);
  }

  /** Takes an HTTP response whose body is an exchange. Its headers are checked too. */
  public static Delivery served(Map<String, List<String>> outerHeaders, InputStream body) {
    return new Delivery(OuterRules.check(outerHeaders), () -> Frame.read(body), body);
  }

  /** Takes an ordinary response with Signature and Signed-Headers. Other headers are ignored. */
  public static Delivery sameOrigin(
      String url, int status, Map<String, List<String>> headers, InputStream body) {
    Map<String, String> fields = HeaderFields.join(headers);
    return new Delivery(List.of(), () -> HttpForms.sameOrigin(url, status, fields), body);
  }

  /** Takes a response pushed over HTTP/2, all of whose headers but Signature must be signed. */
  public static Delivery pushed(
      String url, int status, Map<String, List<String>> headers, InputStream body) {
    Map<String, String> fields = HeaderFields.join(headers);
    return new Delivery(List.of(), () -> HttpForms.push(url, status, fields), body);
  }

  /**
   * Reads the head, <b>unverified</b>, and leaves the exchange ready to be verified. It is empty if
   * the head does not parse; verifying then says why.
   */
  public Optional<ExchangeHead> head() throws IOException {
    try {
      return Optional.of(new ExchangeHead(frame()));
    } catch (SxgException e) {
      return Optional.empty();
    }
  }

  Frame frame() throws IOException {
    if (malformed != null) {
      throw malformed;
    }
    if (frame == null) {
      try {
        frame = source.frame();
      } catch (SxgException e) {
        malformed = e;
        throw e;
      }
    }
    return frame;
  }
}
