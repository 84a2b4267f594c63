package dev.sxg.core.internal.forge;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.core.internal.format.InlineChains;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.SignedHeaders;
import dev.sxg.core.internal.format.Wire;
import dev.sxg.core.internal.rules.PayloadRules;
import dev.sxg.core.internal.url.WebUrl;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An exchange that is signed past every rule that a signer applies. It is valid until a field is
 * changed.
 */
public final class Forgery {
  private static final byte[] PAGE =
      "<!doctype html><title>Test</title><p>A signed page.".getBytes(UTF_8);
  private static final Duration BACKDATING = Duration.ofHours(1);

  final WebUrl target;
  DevCa.Identity identity;
  String url;
  String status = "200";
  final Map<String, String> headers;
  UnaryOperator<byte[]> headerBlock = UnaryOperator.identity();
  Instant date;
  Duration lifetime = Duration.ofSeconds(Wire.MAX_LIFETIME_SECONDS);
  String integrity = Wire.INTEGRITY;
  String validityUrl;
  @Nullable String certUrl;
  byte @Nullable [] certSha256;
  byte @Nullable [] ed25519Key;
  UnaryOperator<String> signatureHeader = UnaryOperator.identity();
  long recordSize = Wire.MAX_RECORD;
  UnaryOperator<byte[]> body = UnaryOperator.identity();
  UnaryOperator<byte[]> file = UnaryOperator.identity();
  byte @Nullable [] servedChain;

  /** Starts from a valid exchange of a small page that carries its chain. */
  public Forgery(DevCa.Identity identity, WebUrl target, Instant now) {
    this.target = target;
    this.identity = identity;
    this.url = target.toString();
    // The proof of a last record is the hash of it and a zero.
    byte[] digest = Sha256.of(Arrays.copyOf(PAGE, PAGE.length + 1));
    this.headers = PayloadRules.encoded(Map.of("content-type", "text/html; charset=utf-8"), digest);
    this.date = now.minus(BACKDATING);
    this.validityUrl = target.origin() + "/validity";
    this.certUrl = InlineChains.url(identity.chain());
    this.certSha256 = identity.chain().leafSha256();
  }

  /** Returns the chain at {@link #certUrl()}, if the exchange needs one that it does not carry. */
  public byte @Nullable [] servedChain() {
    return servedChain;
  }

  public @Nullable String certUrl() {
    return certUrl;
  }

  /** Signs the fields as they now are, and returns the file. */
  public byte[] sign() throws IOException {
    byte[] fallback = url.getBytes(UTF_8);
    byte[] block = headerBlock.apply(new SignedHeaders(status, headers).encode());
    SignatureEntry unsigned =
        new SignatureEntry(
            "sig1",
            new byte[0],
            integrity,
            validityUrl,
            target,
            date.getEpochSecond(),
            date.plus(lifetime).getEpochSecond(),
            certUrl,
            certSha256,
            ed25519Key);
    String signature =
        signatureHeader.apply(
            unsigned.withSig(identity.key().sign(unsigned.message(fallback, block))).text());

    // Frame would refuse the fields that are too long.
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(Wire.MAGIC.getBytes(ISO_8859_1));
    out.writeBytes(number(fallback.length, 2));
    out.writeBytes(fallback);
    out.writeBytes(number(signature.length(), 3));
    out.writeBytes(number(block.length, 3));
    out.writeBytes(signature.getBytes(ISO_8859_1));
    out.writeBytes(block);
    out.writeBytes(body.apply(Splices.join(number(recordSize, Long.BYTES), PAGE)));
    return file.apply(out.toByteArray());
  }

  static byte[] number(long value, int bytes) {
    byte[] all = ByteBuffer.allocate(Long.BYTES).putLong(value).array();
    return Arrays.copyOfRange(all, Long.BYTES - bytes, Long.BYTES);
  }
}
