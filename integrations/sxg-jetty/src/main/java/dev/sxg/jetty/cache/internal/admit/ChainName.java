package dev.sxg.jetty.cache.internal.admit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.core.ExchangeHead;
import dev.sxg.core.SignatureInfo;
import dev.sxg.core.internal.url.WebUrl;
import java.util.Base64;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The name of a mirrored chain. It says where the chain came from, so that a replica that has never
 * seen it can get it too.
 *
 * @param leaf the leaf's SHA-256 in base64url
 * @param source a URL of a listed publisher
 * @param ofExchange whether the source is an exchange under the chain, and not the chain itself
 */
public record ChainName(String leaf, String source, boolean ofExchange) {
  private static final Pattern FORM = Pattern.compile("([\\w-]{43})(?:\\.([cx])([\\w-]{1,4000}))?");
  private static final Base64.Encoder BASE64 = Base64.getUrlEncoder().withoutPadding();
  private static final int LONGEST_SOURCE = 1500;

  /** A chain elsewhere is named by the exchange, so that no client can choose whom we contact. */
  static ChainName of(ExchangeHead original, CacheSettings settings) {
    SignatureInfo first = original.signatures().get(0);
    Optional<WebUrl> chain =
        first.carriesChain() ? Optional.empty() : first.certUrl().flatMap(settings::listed);
    return new ChainName(
        leafOf(first.certSha256().orElseThrow()),
        chain.map(WebUrl::toString).orElse(original.url()),
        chain.isEmpty());
  }

  public static Optional<ChainName> parse(String text) {
    Matcher name = FORM.matcher(text);
    if (!name.matches()) {
      return Optional.empty();
    }
    try {
      byte[] source = Base64.getUrlDecoder().decode(Objects.toString(name.group(3), ""));
      return Optional.of(
          new ChainName(name.group(1), new String(source, UTF_8), "x".equals(name.group(2))));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  static String leafOf(byte[] sha256) {
    return BASE64.encodeToString(sha256);
  }

  /** Servers take no request line much longer. */
  boolean fitsUrl() {
    return source.length() <= LONGEST_SOURCE;
  }

  @Override
  public String toString() {
    return leaf + (ofExchange ? ".x" : ".c") + BASE64.encodeToString(source.getBytes(UTF_8));
  }
}
