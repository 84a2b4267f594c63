package dev.sxg.disclosure.csaf.provider;

import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.csaf.CsafChecker;
import dev.sxg.disclosure.internal.Uri;
import dev.sxg.disclosure.txt.DetachedSigner;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * Adds advisories to a provider's folder under {@code .well-known/csaf}, with their hashes,
 * signatures, indexes, feeds and metadata. It writes only what differs. Immutable.
 */
public final class CsafPublisher {
  private final String baseUrl;
  private final CsafChecker checker;
  private final @Nullable DetachedSigner signer;
  private final boolean restricted;

  private CsafPublisher(
      String baseUrl, CsafChecker checker, @Nullable DetachedSigner signer, boolean restricted) {
    this.baseUrl = baseUrl;
    this.checker = checker;
    this.signer = signer;
    this.restricted = restricted;
  }

  /**
   * Starts a publisher for a site.
   *
   * @throws IllegalArgumentException unless the site's URL is https, with no user, query or
   *     fragment
   */
  public static CsafPublisher of(String siteUrl, CsafChecker checker) {
    String url =
        siteUrl
            .strip()
            .replaceFirst("(/\\.well-known/csaf)?/*$", "")
            .replaceFirst("(?i)^https:", "https:");
    if (!url.matches("https://[^/?#@]+(/[^?#]*)?") || !Uri.isValid(url)) {
      throw new IllegalArgumentException(
          "the site's URL must be https and in ASCII, like https://example.org/");
    }
    return new CsafPublisher(url + "/" + ProviderFiles.WELL_KNOWN + "/", checker, null, false);
  }

  /** Returns a copy that signs, as a trusted provider must. */
  public CsafPublisher withSigner(DetachedSigner other) {
    return new CsafPublisher(baseUrl, checker, other, restricted);
  }

  /** Returns a copy that also publishes TLP:GREEN, AMBER and RED, for your server to protect. */
  public CsafPublisher withRestricted() {
    return new CsafPublisher(baseUrl, checker, signer, true);
  }

  /**
   * Publishes advisories, and those below folders. The ones that were published before stay. If any
   * is invalid, nothing is changed.
   *
   * @param site the folder that the site's URL stands for
   */
  public Publication publish(List<Path> sources, Path site, Instant now) throws IOException {
    Path root = site.toAbsolutePath().normalize().resolve(ProviderFiles.WELL_KNOWN);
    PublishingPlan plan = new PublishingPlan(root, checker, restricted, sources);
    ProviderWriter writer = new ProviderWriter(root, baseUrl, signer, now);
    SortedMap<Path, Findings> findings = plan.findings();
    boolean sound = findings.values().stream().allMatch(Findings::isValid);
    if (sound) {
      writer.write(plan);
    }
    return new Publication(
        findings,
        writer.written,
        writer.removed,
        sound ? plan.all().size() : 0,
        baseUrl + ProviderFiles.METADATA);
  }
}
