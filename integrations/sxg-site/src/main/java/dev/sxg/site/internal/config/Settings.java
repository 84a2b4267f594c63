package dev.sxg.site.internal.config;

import dev.sxg.core.internal.format.Wire;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How to sign. The configuration file fills it in first, and then the flags. */
public final class Settings {
  public static final Duration LONGEST = Duration.ofSeconds(Wire.MAX_LIFETIME_SECONDS);

  public @Nullable String url;
  public @Nullable String certUrl;
  public @Nullable String validityUrl;
  public int recordSize = Wire.MAX_RECORD;
  public boolean cleanUrls;
  public boolean preloads = true;

  /** Null leaves it as the output folder remembers it. */
  public @Nullable Boolean validityData;

  public boolean allowInvalid;
  public boolean allowRestricted;
  public final List<FilePattern> include = new ArrayList<>();
  public final List<FilePattern> exclude = new ArrayList<>();

  private Rule general = new Rule(null, Map.of(), null);
  private final List<Rule> byPath = new ArrayList<>();

  /** Adds a rule. One for some files beats one for all; otherwise the later one wins. */
  public void add(Rule rule) {
    if (rule.files() == null) {
      general = general.then(rule);
    } else {
      byPath.add(rule);
    }
  }

  /** Returns what the rules come to for a path below the site's folder. */
  public Rule ruleFor(String name) {
    Rule sum = general;
    for (Rule rule : byPath) {
      if (Objects.requireNonNull(rule.files()).matches(name)) {
        sum = sum.then(rule);
      }
    }
    return sum;
  }

  /** Returns the globs that choose files to sign, or to give a rule. */
  public List<FilePattern> choosingGlobs() {
    List<FilePattern> globs = new ArrayList<>(include);
    for (Rule rule : byPath) {
      globs.add(Objects.requireNonNull(rule.files()));
    }
    return globs;
  }

  /** Returns the rule for all files, and then each other one on top of it. */
  public List<Rule> rules() {
    List<Rule> rules = new ArrayList<>(List.of(general));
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
      throw new IllegalArgumentException("no URL; give one, as in --url https://example.org/");
    }
    return url;
  }
}
