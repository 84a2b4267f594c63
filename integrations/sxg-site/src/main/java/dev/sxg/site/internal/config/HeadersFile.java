package dev.sxg.site.internal.config;

import dev.sxg.cert.internal.support.Text;
import dev.sxg.core.internal.http.HeaderFields;
import dev.sxg.core.internal.http.Tokens;
import dev.sxg.core.internal.url.WebUrl;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The _headers file of Netlify and Cloudflare Pages. */
public final class HeadersFile {
  public static final String NAME = "_headers";

  private static final int MAX_BYTES = 16 << 20;
  private static final String TOKEN = "([-!#$%&'*+.^_`|~0-9A-Za-z]++)";
  private static final Pattern DETACH = Pattern.compile("!\\s*+" + TOKEN + "\\s*+:?");
  private static final Pattern HEADER = Pattern.compile(TOKEN + "\\s*+:(?!//)(.*)");

  private record Block(
      int line, UrlPattern urls, List<String> detached, Map<String, String> headers) {}

  /** Some generators write a rule for each page, so those are looked up and not tried. */
  private final Map<String, List<Block>> byPath = new HashMap<>();

  private final List<Block> wild = new ArrayList<>();

  private HeadersFile() {}

  /**
   * Reads a file. A line that is not understood might have been meant to protect something.
   *
   * @throws IllegalArgumentException with the line at fault and the cure
   */
  public static HeadersFile read(Path file) throws IOException {
    byte[] content;
    try (InputStream in = Files.newInputStream(file)) {
      content = in.readNBytes(MAX_BYTES + 1);
    }
    if (content.length > MAX_BYTES) {
      throw new IllegalArgumentException(file + " is over 16 MiB; shorten it with wildcards");
    }
    HeadersFile rules = new HeadersFile();
    Block block = null;
    int number = 0;
    for (String raw : Text.decode(content).lines().toList()) {
      number++;
      String line = raw.replace('\u00a0', ' ').strip();
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      Optional<UrlPattern> urls = UrlPattern.parse(line);
      if (urls.isPresent()) {
        block = new Block(number, urls.get(), new ArrayList<>(), new LinkedHashMap<>());
        urls.get()
            .onlyPath()
            .map(path -> rules.byPath.computeIfAbsent(path, unused -> new ArrayList<>()))
            .orElse(rules.wild)
            .add(block);
      } else if (block == null || !add(line, block)) {

        // The line is not shown, as it may hold a password.
        throw new IllegalArgumentException(
            "%s: line %d is not understood; write a path that starts with / and has at most %d wildcards, or below one 'Name: value' or '! Name'"
                .formatted(file, number, UrlPattern.MAX_WILDCARDS));
      }
    }
    return rules;
  }

  private static boolean add(String line, Block block) {
    Matcher detach = DETACH.matcher(line);
    Matcher header = HEADER.matcher(line);
    if (detach.matches()) {
      block.detached().add(Tokens.lowerCase(detach.group(1)));
    } else if (header.matches()) {
      HeaderFields.add(block.headers(), header.group(1), header.group(2));
    } else {
      return false;
    }
    return true;
  }

  /** Returns the headers of every rule that matches, by lower-case name, with namesakes joined. */
  public Map<String, String> headersOf(WebUrl url) {
    String path = UrlPattern.decode(url.path());
    List<Block> blocks = new ArrayList<>(wild);
    blocks.addAll(byPath.getOrDefault(path, List.of()));
    blocks.sort(Comparator.comparingInt(Block::line));
    Map<String, String> headers = new LinkedHashMap<>();
    for (Block block : blocks) {
      Optional<Map<String, String>> matched = block.urls().match(url, path);
      if (matched.isPresent()) {
        block.detached().forEach(headers::remove);
        if (block.headers().containsKey("content-type")) {
          // A response has only one type.
          headers.remove("content-type");
        }
        block
            .headers()
            .forEach(
                (name, value) ->
                    HeaderFields.add(headers, name, UrlPattern.fill(value, matched.get())));
      }
    }
    return headers;
  }
}
