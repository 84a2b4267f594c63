package dev.sxg.disclosure.csaf.internal.json;

import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.Location;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/** Collects findings. It keeps only the first of each kind and counts the rest. */
public final class FindingLog {
  public static final int KEPT_OF_A_KIND = 100;

  private record Kind(String code, Level level) {}

  private final List<Finding> kept = new ArrayList<>();
  private final Map<Kind, Integer> counts = new LinkedHashMap<>();

  private final BiConsumer<String, Value> onWarning;

  public FindingLog() {
    this((code, at) -> {});
  }

  /** A log that also hands on the code and place of each {@link #warning}, kept or not. */
  public FindingLog(BiConsumer<String, Value> onWarning) {
    this.onWarning = onWarning;
  }

  public void error(String code, Value at, String message, String cure) {
    add(Level.ERROR, code, at, message, cure);
  }

  public void warning(String code, Value at, String message, String cure) {
    onWarning.accept(code, at);
    add(Level.WARNING, code, at, message, cure);
  }

  public void add(Level level, String code, Value at, String message, String cure) {
    add(level, code, at::pointer, message, cure);
  }

  /** Adds a finding; its pointer is worked out only if it is kept. */
  public void add(Level level, String code, Supplier<String> pointer, String message, String cure) {
    if (counts.merge(new Kind(code, level), 1, Integer::sum) <= KEPT_OF_A_KIND) {
      kept.add(new Finding(code, level, Location.ofPointer(pointer.get()), message, cure));
    }
  }

  /** Counts a finding that would not be kept, and says so, to spare the work of wording it. */
  public boolean skips(Level level, String code) {
    Kind kind = new Kind(code, level);
    if (counts.getOrDefault(kind, 0) < KEPT_OF_A_KIND) {
      return false;
    }
    counts.merge(kind, 1, Integer::sum);
    return true;
  }

  /** Takes over the findings with these codes from another log, each as a warning. */
  public void addAsWarnings(FindingLog other, Set<String> codes) {
    for (Finding finding : other.kept) {
      if (codes.contains(finding.code())) {
        add(
            Level.WARNING,
            finding.code(),
            finding.location()::toString,
            finding.message(),
            finding.cure());
      }
    }
    other.counts.forEach(
        (kind, count) -> {
          if (codes.contains(kind.code()) && count > KEPT_OF_A_KIND) {
            counts.merge(
                new Kind(kind.code(), Level.WARNING), count - KEPT_OF_A_KIND, Integer::sum);
          }
        });
  }

  public void forget(String code) {
    kept.removeIf(finding -> finding.code().equals(code));
    counts.keySet().removeIf(kind -> kind.code().equals(code));
  }

  /** Gives the findings of one code another, which must not be in use yet. */
  public void rename(String code, String to) {
    kept.replaceAll(
        old ->
            old.code().equals(code)
                ? new Finding(to, old.level(), old.location(), old.message(), old.cure())
                : old);
    for (Level level : Level.values()) {
      Integer count = counts.remove(new Kind(code, level));
      if (count != null) {
        counts.put(new Kind(to, level), count);
      }
    }
  }

  public Findings findings() {
    List<Finding> all = new ArrayList<>(kept);
    counts.forEach(
        (kind, count) -> {
          if (count > KEPT_OF_A_KIND) {
            String message = (count - KEPT_OF_A_KIND) + " more of this kind are not listed";
            all.add(new Finding(kind.code(), kind.level(), Location.ofPointer(""), message, ""));
          }
        });
    return new Findings(all);
  }
}
