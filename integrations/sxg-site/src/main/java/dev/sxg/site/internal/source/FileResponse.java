package dev.sxg.site.internal.source;

import dev.sxg.core.Exchange;
import dev.sxg.core.Payload;
import dev.sxg.core.Signer;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.config.PathRule;
import dev.sxg.site.internal.config.SiteSettings;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A file as it is to be signed.
 *
 * @param headers by lower-case name, with the content type
 */
public record FileResponse(
    String url, Map<String, String> headers, Content content, Duration lifetime, Instant notAfter) {
  public static final String CONTENT_TYPE = "content-type";

  /**
   * Applies the settings to a file.
   *
   * @throws SxgException if the file must not be signed
   */
  public static FileResponse of(
      String name,
      Content content,
      String url,
      SiteSettings settings,
      Instant now,
      Consumer<String> warn)
      throws IOException {
    if (content.looksPrivate()) {
      throw new SxgException(
          SiteReasons.PRIVATE_KEY, "the file holds a private key", "keep it off the site");
    }
    Optional<DisclosureTerms.Terms> terms =
        DisclosureTerms.check(name, content, url, settings, now, warn);
    PathRule rule = settings.ruleFor(name);
    Map<String, String> headers = new LinkedHashMap<>(rule.headers());
    if (!headers.containsKey(CONTENT_TYPE)) {
      headers.put(
          CONTENT_TYPE,
          terms.isPresent() ? terms.get().contentType() : MediaTypes.of(name, content));
    }
    return new FileResponse(
        url,
        headers,
        content,
        rule.lifetimeOrLongest(),
        terms.isPresent() ? terms.get().notAfter() : Instant.MAX);
  }

  /** Returns an exchange whose content type is among its headers, or else is plain text. */
  public static Exchange exchange(String url, Map<String, String> headers, Payload payload) {
    return Exchange.of(url, "text/plain", payload).withHeaders(headers);
  }

  public Exchange exchange() {
    return exchange(url, headers, content.payload());
  }

  public String contentType() {
    return headers.getOrDefault(CONTENT_TYPE, "");
  }

  public FileResponse at(String other) {
    return new FileResponse(other, headers, content, lifetime, notAfter);
  }

  public FileResponse withHeader(String name, String value) {
    Map<String, String> more = new LinkedHashMap<>(headers);
    more.put(name, value);
    return new FileResponse(url, more, content, lifetime, notAfter);
  }

  /** Returns a signer with this response's lifetime and end. */
  public Signer timed(Signer signer) throws SxgException {
    return signer.withLifetime(lifetime).withNotAfter(notAfter);
  }
}
