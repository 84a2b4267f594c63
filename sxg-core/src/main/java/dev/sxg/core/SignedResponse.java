package dev.sxg.core;

import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.HttpForms;
import dev.sxg.core.internal.mice.StreamedBody;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** A signed exchange to send as a file, an ordinary HTTP response or an HTTP/2 push. Immutable. */
public final class SignedResponse {
  final Frame frame;
  final StreamedBody body;
  private final ExchangeHead head;

  SignedResponse(Frame frame, StreamedBody body) throws SxgException {
    this.frame = frame;
    this.body = body;
    this.head = new ExchangeHead(frame);
  }

  /** Returns the URL, status, signed headers and signatures. */
  public ExchangeHead head() {
    return head;
  }

  /** Returns the headers to send from the origin: the signed ones, Signature and Signed-Headers. */
  public Map<String, String> sameOriginHeaders() {
    Map<String, String> headers = new LinkedHashMap<>(pushHeaders());
    headers.put(HttpForms.SIGNED_HEADERS, HttpForms.signedHeadersValue(head.headers().keySet()));
    return Collections.unmodifiableMap(headers);
  }

  /** Returns the headers to push: the signed ones and Signature. No other may be added. */
  public Map<String, String> pushHeaders() {
    Map<String, String> headers = new LinkedHashMap<>(head.headers());
    headers.put(HttpForms.SIGNATURE, frame.signature());
    return Collections.unmodifiableMap(headers);
  }

  /** Returns the length of the encoded body. */
  public long bodyLength() {
    return body.length();
  }

  /** Writes it as an application/signed-exchange file, any number of times. */
  public void writeExchange(OutputStream out) throws IOException {
    out.write(frame.toBytes());
    body.writeTo(out);
  }

  /** Writes the encoded body, any number of times. */
  public void writeBody(OutputStream out) throws IOException {
    body.writeTo(out);
  }
}
