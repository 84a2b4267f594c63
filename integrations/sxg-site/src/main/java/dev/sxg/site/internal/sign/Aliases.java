package dev.sxg.site.internal.sign;

import dev.sxg.core.Exchange;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.folder.Layout;
import dev.sxg.site.internal.source.Disclosures;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * Decides under which other URLs each file is signed. Every run over the same site decides alike,
 * as long as {@link #admit} is called in the same order. Thread-safe.
 */
final class Aliases {
  private static final int MAX_PER_FILE = 16;

  /** A file's first alias is allowed whatever its size. */
  private static final long MAX_BYTES_PER_FILE = 16 << 20;

  private static final int MAX_URL = 2048;

  /** Leaves room for the marks of an alias and a temporary file, within 255 bytes. */
  private static final int MAX_NAME_BYTES = 190;

  /** Another spelling of the path is worth more than one query among many. */
  private static final Comparator<String> BY_WORTH =
      Comparator.<String, Boolean>comparing(url -> url.indexOf('?') >= 0)
          .thenComparing(Comparator.naturalOrder());

  /** One more URL of a file. */
  record Alias(String source, String url) {
    String name() {
      return Layout.aliasName(source, url);
    }
  }

  private final Map<String, Set<String>> admitted = new HashMap<>();
  private final Map<String, NavigableSet<String>> mentioned = new TreeMap<>();
  private final Set<String> limited = new TreeSet<>();

  /** Returns whether a new alias of a file of this size is within the limits, and counts it. */
  synchronized boolean admit(Alias alias, long size) {
    Set<String> urls = admitted.computeIfAbsent(alias.source(), any -> new HashSet<>());
    if (urls.contains(alias.url()) || !isSignable(alias.url())) {
      return false;
    }
    String file = alias.source().substring(alias.source().lastIndexOf('/') + 1);
    if (urls.size() == MAX_PER_FILE
        || (!urls.isEmpty() && (urls.size() + 1) * size > MAX_BYTES_PER_FILE)
        || alias.url().length() > MAX_URL
        || file.getBytes(StandardCharsets.UTF_8).length > MAX_NAME_BYTES) {
      limited.add(alias.source());
      return false;
    }
    return urls.add(alias.url());
  }

  /** Notes an alias that no preload waits for. */
  synchronized void mention(Alias alias) {
    NavigableSet<String> urls =
        mentioned.computeIfAbsent(alias.source(), any -> new TreeSet<>(BY_WORTH));
    // One more than can be admitted shows that the limit was reached.
    if (urls.add(alias.url()) && urls.size() > MAX_PER_FILE + 1) {
      urls.pollLast();
    }
  }

  synchronized List<Alias> mentioned() {
    List<Alias> all = new ArrayList<>();
    mentioned.forEach((source, urls) -> urls.forEach(url -> all.add(new Alias(source, url))));
    return all;
  }

  synchronized void warnOfLimit(Consumer<String> warn) {
    if (!limited.isEmpty()) {
      warn.accept(
          ("not every URL that pages use for %s%s is signed: the limit for one file is %d other URLs"
                  + " of up to %d characters, and %d MiB in all")
              .formatted(
                  String.join(", ", limited.stream().limit(3).toList()),
                  limited.size() > 3 ? " and " + (limited.size() - 3) + " more" : "",
                  MAX_PER_FILE,
                  MAX_URL,
                  MAX_BYTES_PER_FILE >> 20));
    }
  }

  /** A security.txt or canary names the URLs where it holds, so it gets no other. */
  private static boolean isSignable(String url) {
    try {
      return Exchange.url(url).equals(url) && !Disclosures.appliesTo(url);
    } catch (SxgException unfit) {
      return false;
    }
  }
}
