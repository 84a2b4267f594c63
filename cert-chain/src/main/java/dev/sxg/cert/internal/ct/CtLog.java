package dev.sxg.cert.internal.ct;

import dev.sxg.cert.internal.asn1.UntrustedAsn1;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.spec.X509EncodedKeySpec;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One log of a list.
 *
 * @param state as the list names it, or "in no state"
 * @param retiredAt when it was or will be retired
 * @param formerOperators by the time at which each gave the log up
 */
public record CtLog(
    String description,
    X509EncodedKeySpec key,
    String state,
    @Nullable Instant retiredAt,
    String operator,
    NavigableMap<Instant, String> formerOperators) {

  /** Returns whether the log is, or once was, accepted. */
  boolean wasAccepted() {
    return List.of("qualified", "usable", "readonly", "retired").contains(state);
  }

  String operatorAt(Instant time) {
    Map.Entry<Instant, String> former = formerOperators.higherEntry(time);
    return former == null ? operator : former.getValue();
  }

  /** Decoded on demand, as a certificate uses few of a list's logs. */
  Optional<PublicKey> publicKey() {
    return decode("EC").or(() -> decode("RSA"));
  }

  private Optional<PublicKey> decode(String type) {
    return UntrustedAsn1.orElse(
        Optional.empty(), () -> Optional.of(KeyFactory.getInstance(type).generatePublic(key)));
  }
}
