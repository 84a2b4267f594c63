package dev.sxg.core.internal.forge;

import static dev.sxg.core.internal.forge.Splices.hex;
import static dev.sxg.core.internal.forge.Splices.join;
import static dev.sxg.core.internal.forge.Splices.replace;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.cert.SigningKey;
import dev.sxg.core.internal.format.Wire;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** For each reason, the one change that makes a valid exchange fail for it. */
public final class ExchangeFaults {
  private static final Duration DAY = Duration.ofDays(1);
  private static final int ED25519_KEY_LENGTH = 32;
  private static final Map<Reason, Edit> FAULTS = new HashMap<>();

  @FunctionalInterface
  interface Edit {
    void apply(Forgery it) throws IOException;
  }

  static {
    ofFrame();
    ofResponse();
    ofSignature();
    ofPayload();
    ChainFaults.addTo(FAULTS);
  }

  private ExchangeFaults() {}

  public static List<Reason> reasons() {
    return Stream.concat(FAULTS.keySet().stream(), DevCa.faults().stream())
        .distinct()
        .sorted(Comparator.comparing(Reason::code))
        .toList();
  }

  public static Forgery forge(Reason reason, DevCa ca, WebUrl url, Instant now) throws IOException {
    Edit edit = FAULTS.get(reason);
    if (edit != null) {
      Forgery forgery = new Forgery(ca.issue(url.host()), url, now);
      edit.apply(forgery);
      return forgery;
    }
    if (!DevCa.faults().contains(reason)) {
      throw new IllegalArgumentException(
          "no exchange or chain causes "
              + reason
              + " by itself; choose one of FailingExchanges.reasons()");
    }
    return new Forgery(ca.issueUnfit(reason, url.host()), url, now);
  }

  private static void ofFrame() {
    FAULTS.put(
        Reason.EXCHANGE_MAGIC,
        it -> it.file = file -> replace(file, Wire.MAGIC.indexOf('3'), (byte) '2'));
    FAULTS.put(
        Reason.EXCHANGE_TRUNCATED,
        it -> it.file = file -> Arrays.copyOf(file, Wire.MAGIC.length() + it.url.length()));
    FAULTS.put(
        Reason.EXCHANGE_SIGNATURE_TOO_LONG,
        it -> it.signatureHeader = text -> text + ";x=\"" + "a".repeat(Wire.MAX_SIGNATURE) + '"');
    FAULTS.put(Reason.EXCHANGE_HEADERS_TOO_LONG, header("x-padding", "a".repeat(Wire.MAX_HEADERS)));
    FAULTS.put(Reason.URL_INVALID, it -> it.url += "#fragment");
    FAULTS.put(Reason.URL_CREDENTIALS, it -> it.url = it.url.replaceFirst("//", "//user@"));
    FAULTS.put(Reason.URL_NONCHARACTER, it -> it.url += Character.toString(0xFDD0));
    FAULTS.put(Reason.URL_UNEXPECTED, it -> it.url += "other");
  }

  private static void ofResponse() {
    FAULTS.put(Reason.CBOR_MALFORMED, it -> it.headerBlock = map -> join(map, hex("00")));
    // The map's count takes a byte of its own, which it does not need.
    FAULTS.put(
        Reason.CBOR_NOT_CANONICAL,
        it -> it.headerBlock = map -> replace(map, 0, (byte) 0xb8, (byte) (map[0] & 0x1f)));
    // An array of the names and values, in place of a map.
    FAULTS.put(
        Reason.HEADERS_MALFORMED,
        it -> it.headerBlock = map -> replace(map, 0, (byte) (0x80 + 2 * (map[0] & 0x1f))));
    FAULTS.put(Reason.HEADERS_NAME, header("X-Upper-Case", "1"));
    FAULTS.put(Reason.HEADERS_VALUE, header("x-lines", "one\ntwo"));
    FAULTS.put(Reason.HEADERS_NO_CONTENT_TYPE, it -> it.headers.remove("content-type"));
    FAULTS.put(Reason.HEADERS_STATEFUL, header("set-cookie", "id=1"));
    FAULTS.put(Reason.HEADERS_HOP_BY_HOP, header("keep-alive", "timeout=5"));
    FAULTS.put(
        Reason.HEADERS_UNCACHED,
        it -> it.headers.putAll(Map.of("cache-control", "no-cache=\"x-user\"", "x-user", "1")));
    FAULTS.put(Reason.HEADERS_NESTED, header("content-type", Wire.MEDIA_TYPE));
    FAULTS.put(Reason.CACHE_MALFORMED, header("cache-control", "max-age=\"60"));
    FAULTS.put(Reason.CACHE_NOT_STORABLE, header("cache-control", "no-store"));
    FAULTS.put(Reason.STATUS_MALFORMED, it -> it.status = "20");
    FAULTS.put(Reason.STATUS_NOT_200, it -> it.status = "404");
    FAULTS.put(Reason.VARIANTS_MALFORMED, header("variants-04", "accept-language;en"));
    FAULTS.put(
        Reason.VARIANTS_ENCODING,
        it ->
            it.headers.putAll(
                Map.of("variants-04", "accept-encoding;gzip", "variant-key-04", "gzip")));
  }

  private static void ofSignature() {
    FAULTS.put(Reason.SIGNATURE_MALFORMED, it -> it.signatureHeader = text -> text + ";");
    FAULTS.put(
        Reason.SIGNATURE_PARAMETER,
        it -> it.signatureHeader = text -> text.replaceFirst(";date=\\d+", ""));
    FAULTS.put(
        Reason.SIGNATURE_EMPTY_PARAMETER,
        it ->
            it.signatureHeader =
                text -> text + ", " + text.replaceFirst(";sig=\\*[^*]+", ";sig=*"));
    FAULTS.put(Reason.SIGNATURE_VALIDITY_URL, it -> it.validityUrl += "#fragment");
    FAULTS.put(
        Reason.SIGNATURE_VALIDITY_ORIGIN,
        it -> {
          String host = it.target.host().equals("other.invalid") ? "another" : "other";
          it.validityUrl = "https://" + host + ".invalid/validity";
        });
    FAULTS.put(Reason.SIGNATURE_INTEGRITY, it -> it.integrity = "mi-draft2");
    FAULTS.put(Reason.SIGNATURE_LIFETIME, it -> it.lifetime = it.lifetime.plusSeconds(1));
    FAULTS.put(Reason.SIGNATURE_NOT_YET_VALID, it -> it.date = it.date.plus(DAY));
    FAULTS.put(Reason.SIGNATURE_EXPIRED, it -> it.date = it.date.minus(it.lifetime).minus(DAY));
    FAULTS.put(
        Reason.SIGNATURE_CERT_SHA256,
        it -> it.certSha256 = Splices.flipLast(it.identity.chain().leafSha256()));
    FAULTS.put(Reason.SIGNATURE_MISMATCH, it -> signWith(it, Keys.of(Keys.generateP256())));
    FAULTS.put(Reason.SIGNATURE_NO_CERTIFICATE, ExchangeFaults::signWithBareKey);
  }

  private static void ofPayload() {
    FAULTS.put(Reason.PAYLOAD_ENCODING, it -> it.headers.remove("content-encoding"));
    FAULTS.put(
        Reason.PAYLOAD_OTHER_ENCODING, header("content-encoding", "identity, " + Wire.CODING));
    FAULTS.put(Reason.PAYLOAD_DIGEST, it -> it.headers.remove("digest"));
    FAULTS.put(
        Reason.PAYLOAD_OTHER_DIGEST,
        it -> it.headers.merge("digest", ",unixsum=1", String::concat));
    FAULTS.put(Reason.PAYLOAD_RECORD_SIZE, it -> it.recordSize = Wire.MAX_RECORD + 1);
    FAULTS.put(
        Reason.PAYLOAD_TRUNCATED, it -> it.body = body -> Arrays.copyOf(body, Long.BYTES - 1));
    FAULTS.put(Reason.PAYLOAD_MISMATCH, it -> it.body = Splices::flipLast);
  }

  private static Edit header(String name, String value) {
    return it -> it.headers.put(name, value);
  }

  private static void signWith(Forgery it, SigningKey key) {
    it.identity = new DevCa.Identity(key, it.identity.chain());
  }

  private static void signWithBareKey(Forgery it) {
    signWith(it, Keys.of(Keys.generateEd25519()));
    byte[] info = it.identity.key().publicKey().getEncoded();
    it.ed25519Key = Arrays.copyOfRange(info, info.length - ED25519_KEY_LENGTH, info.length);
    it.certUrl = null;
    it.certSha256 = null;
  }
}
