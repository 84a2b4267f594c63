package dev.sxg.site.internal.webserver;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Serving;
import dev.sxg.core.internal.url.PercentEncoding;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.folder.Layout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a web server must be told of a signed folder, as it can't read an exchange. A name is a
 * file's decoded path from the folder, and a target is a URL's path and query as they were signed.
 * Both start with a slash.
 */
final class SiteIndex {
  /** Stands for the server's scheme and host at the start of each target in a link. */
  static final String SERVER = "http://server.invalid";

  /**
   * The paths below the base that have one spelling, so that a server may go by the file's name. It
   * then finds a new exchange before it has read the index again.
   */
  static final String SIMPLE_PATH = "(?:/[\\w-][\\w.-]*)*/(?:[\\w-][\\w.-]*)?";

  private static final Pattern SIMPLE = Pattern.compile(SIMPLE_PATH);
  private static final Pattern HIDDEN = Pattern.compile("/\\.(?!well-known/)");
  private static final Pattern EXTENSION = Pattern.compile("\\.([a-z0-9]{1,16})$");
  private static final String INDEX = "index.html";

  /** The outer Link is made later, so of the head only the pages' are kept. */
  private record Stored(String name, WebUrl url, String type, @Nullable ExchangeHead page) {
    String source() {
      return Layout.sourceName(
          name.substring(0, name.length() - Layout.SUFFIX.length()), url.toString());
    }

    String target() {
      return url.path() + url.query().map("?"::concat).orElse("");
    }
  }

  private final List<Stored> all = new ArrayList<>();
  private final String base;
  private Instant earliestExpiry = Instant.MAX;

  SiteIndex(Path folder) throws IOException {
    Path real = folder.toRealPath();
    // File URIs carry a name's bytes under any locale.
    int prefix = real.toUri().getRawPath().length() - 1;
    for (Path file : Layout.list(real).exchanges()) {
      String name = decoded(file.toUri().getRawPath().substring(prefix));
      if (name.endsWith(Layout.SUFFIX)
          && !HIDDEN.matcher(name).find()
          && !Files.isSymbolicLink(file)) {
        read(file, name);
      }
    }
    base = commonest(all.stream().flatMap(stored -> baseOf(stored).stream())).orElse("");
  }

  private void read(Path file, String name) throws IOException {
    ExchangeHead head;
    try {
      head = ExchangeHead.read(file);
    } catch (SxgException | NoSuchFileException noExchange) {
      return;
    }
    String type = head.headers().getOrDefault("content-type", "");
    ExchangeHead page = head.headers().containsKey("link") ? head : null;
    WebUrl.parse(head.url()).ifPresent(url -> all.add(new Stored(name, url, type, page)));
    if (head.expires().isBefore(earliestExpiry)) {
      earliestExpiry = head.expires();
    }
  }

  /** Returns what is left of a URL's path once its file's folders are taken off the end. */
  private static Optional<String> baseOf(Stored stored) {
    String path = stored.url().path();
    int end = path.length();
    for (long depth = stored.name().chars().filter(c -> c == '/').count(); depth > 0; depth--) {
      end = path.lastIndexOf('/', end - 1);
    }
    return end < 0 ? Optional.empty() : Optional.of(path.substring(0, end));
  }

  private static Optional<String> commonest(Stream<String> values) {
    Map<String, Integer> votes = new TreeMap<>();
    values.forEach(value -> votes.merge(value, 1, Integer::sum));
    return votes.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
  }

  boolean isEmpty() {
    return all.isEmpty();
  }

  String host() {
    return all.get(0).url().host();
  }

  /** Returns the path that the site is signed under, with no last slash. */
  String base() {
    return base;
  }

  Instant earliestExpiry() {
    return earliestExpiry;
  }

  /** Returns a pattern for the simple paths whose files are signed for another URL. */
  String signedElsewhere() {
    boolean cleanUrls =
        all.stream()
            .anyMatch(
                stored ->
                    stored.source().endsWith(".html")
                        && !stored.url().path().matches(".*(/|\\.html)"));
    return cleanUrls ? "[.]html$" : "/index[.]html$";
  }

  /**
   * Returns the exchange's name for each target that a server can't judge by its simple path. It is
   * empty where that would lead to the exchange of another URL.
   */
  Map<String, String> offers() {
    Map<String, String> offers = new TreeMap<>();
    for (Stored stored : all) {
      String path = stored.name().substring(0, stored.name().length() - Layout.SUFFIX.length());
      if (path.endsWith("/" + INDEX)) {
        path = path.substring(0, path.length() - INDEX.length());
      }
      boolean simple = SIMPLE.matcher(path).matches();
      boolean signedThere = stored.target().equals(base + path);
      if (simple && !signedThere) {
        offers.putIfAbsent(base + path, "");
      }
      // Pages are listed, as the server may have been set up while the site had clean URLs.
      if (!simple || !signedThere || path.endsWith(".html")) {
        offers.put(stored.target(), stored.name());
      }
    }
    return offers;
  }

  /** Returns the outer Link of each exchange that has one, by name. */
  Map<String, String> links() {
    Map<String, String> names = new HashMap<>();
    all.forEach(stored -> names.put(stored.url().toString(), stored.name()));
    Map<String, String> links = new TreeMap<>();
    for (Stored stored : all) {
      ExchangeHead page = stored.page();
      if (page != null) {
        Serving.outerLink(
                page,
                url ->
                    Optional.ofNullable(names.get(url)).map(name -> SERVER + base + encoded(name)))
            .ifPresent(link -> links.put(stored.name(), link));
      }
    }
    return links;
  }

  /** Returns the media type that most sources of each extension are signed with. */
  Map<String, String> typesByExtension() {
    Map<String, List<String>> seen = new HashMap<>();
    typed()
        .forEach(
            stored ->
                seen.computeIfAbsent(extension(stored), unused -> new ArrayList<>())
                    .add(stored.type()));
    seen.remove("");
    Map<String, String> types = new TreeMap<>();
    seen.forEach((extension, each) -> types.put(extension, commonest(each.stream()).orElseThrow()));
    return types;
  }

  /** Returns the media types of the sources that their extensions do not give, by name. */
  Map<String, String> typesByName() {
    Map<String, String> usual = typesByExtension();
    Map<String, String> types = new TreeMap<>();
    typed()
        .filter(stored -> !stored.type().equals(usual.get(extension(stored))))
        .forEach(stored -> types.putIfAbsent(stored.source(), stored.type()));
    return types;
  }

  private Stream<Stored> typed() {
    return all.stream().filter(stored -> stored.type().matches("[\\w.+-]+/[ -~]{1,200}"));
  }

  private static String extension(Stored stored) {
    Matcher found = EXTENSION.matcher(stored.source());
    return found.find() ? found.group(1) : "";
  }

  static String decoded(String path) {
    return new String(PercentEncoding.decode(path), UTF_8);
  }

  /** Escapes all but slashes and the unreserved characters. */
  static String encoded(String name) {
    return ConfigText.escapeBytes(name, "/-._~", "%");
  }
}
