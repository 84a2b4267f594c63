package dev.sxg.site.internal.config;

import dev.sxg.core.Signer;
import dev.sxg.disclosure.csaf.CsafChecker;
import java.nio.file.Path;
import java.security.PublicKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How to sign. A builder fills it in, and its signer only reads a copy. */
public final class SiteSettings {

  public @Nullable String url;
  public @Nullable String certUrl;
  public @Nullable String validityUrl;
  public int recordSize = Signer.MAX_RECORD_SIZE;
  public boolean cleanUrls;
  public boolean preloads = true;
  public boolean allPreloads;
  public boolean inlineChain;
  public boolean withPlain;
  public boolean followLinks;

  /** Where the record and the chains are kept, if not only in the output. */
  public @Nullable Path stateFolder;

  /** Null leaves it as the output folder remembers it. */
  public @Nullable Boolean validityData;

  public boolean allowInvalid;
  public boolean allowRestricted;
  public CsafChecker advisoryChecker = CsafChecker.create();
  public boolean force;
  public @Nullable Duration renewWithin;
  public @Nullable Duration renewalLifetime;
  public final List<PublicKey> previousKeys = new ArrayList<>();
  public final List<Path> secrets = new ArrayList<>();
  public final List<FilePattern> include = new ArrayList<>();
  public final List<FilePattern> exclude = new ArrayList<>();

  /** The headers that come with a file, from _headers or its server. Any rule beats them. */
  public final Map<String, Map<String, String>> ownHeaders = new HashMap<>();

  /** The path that globs are matched against, for each file that is stored under an alias. */
  public final Map<String, String> aliasPaths = new HashMap<>();

  private PathRule general = new PathRule(null, Map.of(), null);
  private final List<PathRule> byPath = new ArrayList<>();

  public SiteSettings copy() {
    SiteSettings copy = new SiteSettings();
    copy.url = url;
    copy.certUrl = certUrl;
    copy.validityUrl = validityUrl;
    copy.recordSize = recordSize;
    copy.cleanUrls = cleanUrls;
    copy.preloads = preloads;
    copy.allPreloads = allPreloads;
    copy.inlineChain = inlineChain;
    copy.withPlain = withPlain;
    copy.followLinks = followLinks;
    copy.stateFolder = stateFolder;
    copy.validityData = validityData;
    copy.allowInvalid = allowInvalid;
    copy.allowRestricted = allowRestricted;
    copy.advisoryChecker = advisoryChecker;
    copy.force = force;
    copy.renewWithin = renewWithin;
    copy.renewalLifetime = renewalLifetime;
    copy.general = general;
    copy.previousKeys.addAll(previousKeys);
    copy.secrets.addAll(secrets);
    copy.include.addAll(include);
    copy.exclude.addAll(exclude);
    copy.byPath.addAll(byPath);
    copy.ownHeaders.putAll(ownHeaders);
    copy.aliasPaths.putAll(aliasPaths);
    return copy;
  }

  /** Adds a rule. One for some files beats one for all; otherwise the later one wins. */
  public void add(PathRule rule) {
    if (rule.files() == null) {
      general = general.then(rule);
    } else {
      byPath.add(rule);
    }
  }

  /** Returns what the rules come to for a path below the site's folder. */
  public PathRule ruleFor(String name) {
    Map<String, String> own = ownHeaders.get(name);
    PathRule sum = own == null ? general : new PathRule(null, own, null).then(general);
    String path = aliasPaths.getOrDefault(name, name);
    for (PathRule rule : byPath) {
      if (Objects.requireNonNull(rule.files()).matches(path)) {
        sum = sum.then(rule);
      }
    }
    return sum;
  }

  /** Returns the globs that choose files to sign, or to give a rule. */
  public List<FilePattern> choosingGlobs() {
    List<FilePattern> globs = new ArrayList<>(include);
    for (PathRule rule : byPath) {
      globs.add(Objects.requireNonNull(rule.files()));
    }
    return globs;
  }

  /** Returns the rule for all files, and then each other one on top of it. */
  public List<PathRule> rules() {
    List<PathRule> rules = new ArrayList<>(List.of(general));
    byPath.forEach(rule -> rules.add(general.then(rule)));
    return rules;
  }

  /**
   * Returns the URL.
   *
   * @throws IllegalArgumentException if none was given
   */
  public String requireUrl() {
    if (url == null) {
      throw new IllegalArgumentException("no URL; give one, such as https://example.org/");
    }
    return url;
  }
}
