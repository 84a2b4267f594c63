package dev.sxg.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.SignatureHeader;
import dev.sxg.core.internal.format.SignedHeaders;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.function.Executable;

/**
 * A CA and a publisher at a fixed time, and ways to make exchanges that the signer would refuse.
 */
final class Fixture {
  static final Instant NOW = Instant.parse("2026-06-01T12:00:00Z");
  static final String URL = "https://example.org/page";
  static final String CERT_URL = "https://cdn.example/chain.cbor";
  static final DevCa CA = DevCa.create(() -> NOW);
  static final DevCa.Identity PUBLISHER = issue(CA, "example.org");
  static final Exchange PAGE = Exchange.of(URL, "text/plain", Payload.of("hello"));

  private Fixture() {}

  static DevCa.Identity issue(DevCa ca, String host) {
    try {
      return ca.issue(host);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Signer.Builder signer() {
    return signer(PUBLISHER).certUrl(CERT_URL);
  }

  static Signer.Builder signer(DevCa.Identity identity) {
    return Signer.builder(identity.key(), identity.chain()).clock(() -> NOW);
  }

  static Verifier.Builder verifier() {
    return Verifier.builder(CA.trust()).chains(ChainSource.of(PUBLISHER.chain())).clock(() -> NOW);
  }

  static Instant after(Duration time) {
    return NOW.plus(time);
  }

  static byte[] page() throws IOException {
    return signer().build().sign(PAGE);
  }

  static InputStream in(byte[] bytes) {
    return new ByteArrayInputStream(bytes);
  }

  static Report verify(byte[] exchange) {
    return verify(verifier(), exchange);
  }

  static Report verify(Verifier.Builder verifier, byte[] exchange) {
    return verifier.build().verify(exchange, Expect.anyUrl());
  }

  /** Edits the Signature header, and signs nothing again. */
  static byte[] editSignature(byte[] exchange, UnaryOperator<String> edit) throws IOException {
    InputStream in = in(exchange);
    Frame frame = Frame.read(in);
    return join(frame.withSignature(edit.apply(frame.signature())).toBytes(), in);
  }

  /** Edits the page's headers, :status among them, and signs the result properly. */
  static byte[] forge(Consumer<Map<String, String>> edit) throws IOException {
    return forge(URL, edit, UnaryOperator.identity());
  }

  static byte[] forge(
      String url, Consumer<Map<String, String>> edit, UnaryOperator<String> editSignature)
      throws IOException {
    InputStream in = in(page());
    Frame frame = Frame.read(in);
    Map<String, String> fields = new LinkedHashMap<>(SignedHeaders.parse(frame.headers()).fields());
    fields.put(":status", "200");
    edit.accept(fields);
    Frame edited = Frame.of(url.getBytes(UTF_8), "", new SignedHeaders(null, fields).encode());
    SignatureEntry entry =
        SignatureHeader.parse(editSignature.apply(frame.signature())).entries().get(0);
    return join(
        edited
            .withSignature(entry.withSig(PUBLISHER.key().sign(entry.message(edited))).text())
            .toBytes(),
        in);
  }

  static byte[] join(byte[] head, InputStream rest) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(head);
    rest.transferTo(out);
    return out.toByteArray();
  }

  static Set<String> failures(Report report) {
    return report.failures().stream()
        .map(check -> check.reason().code())
        .collect(Collectors.toSet());
  }

  static void assertValid(Report report) {
    assertTrue(report.isValid(), report::toString);
  }

  /** Asserts that these reasons, and no others, make the report not valid. */
  static void assertFails(Report report, Reason... reasons) {
    assertEquals(
        Set.of(reasons).stream().map(Reason::code).collect(Collectors.toSet()),
        failures(report),
        report::toString);
    assertTrue(!report.isValid(), report::toString);
  }

  static void assertRefused(Executable action, Reason... reasons) {
    assertFails(assertThrows(SxgException.class, action).report(), reasons);
  }
}
