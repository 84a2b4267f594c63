package dev.sxg.cli.sign;

import dev.sxg.cert.internal.support.Durations;
import dev.sxg.cli.ByteSize;
import dev.sxg.cli.Context;
import dev.sxg.cli.UsageException;
import dev.sxg.cli.options.Overwrites;
import dev.sxg.site.SiteSigner;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code sxg sign} that say what to make, on top of the configuration file. */
final class SiteOptions {
  @Option(names = "--url", paramLabel = "URL", description = "The https URL of the file or folder.")
  private @Nullable String url;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Read settings from a TOML file. Flags win over it.")
  private @Nullable Path config;

  @Option(
      names = "--validity-url",
      paramLabel = "URL",
      description = "One validity URL for all. Default: one for each version of each file.")
  private @Nullable String validityUrl;

  @Option(
      names = {"-H", "--header"},
      paramLabel = "'NAME: VALUE'",
      description = "Sign one more header. A Content-Type replaces the one from the extension.")
  private List<String> headers = new ArrayList<>();

  @Option(
      names = "--record-size",
      paramLabel = "N",
      description = "How many bytes are proven at a time. The default and most: 16384.")
  private @Nullable ByteSize recordSize;

  @Option(names = "--include", paramLabel = "GLOB", description = "Sign only what matches.")
  private List<String> include = new ArrayList<>();

  @Option(names = "--exclude", paramLabel = "GLOB", description = "Leave out what matches.")
  private List<String> exclude = new ArrayList<>();

  @Option(
      names = "--header-for",
      paramLabel = "'GLOB=NAME: VALUE'",
      description = "Set a header on the files that match.")
  private List<String> headersFor = new ArrayList<>();

  @Option(
      names = "--lifetime-for",
      paramLabel = "GLOB=TIME",
      description = "Set the lifetime of the files that match.")
  private List<String> lifetimesFor = new ArrayList<>();

  @Option(names = "--clean-urls", description = "Sign about.html as /about.")
  private boolean cleanUrls;

  /** The values of --preloads. */
  enum PreloadChoice {
    DEFAULT,
    ALL
  }

  @Option(
      names = "--preloads",
      paramLabel = "all",
      description = "Preload all that a page needs to show itself, past the caches' rules.")
  private @Nullable PreloadChoice preloads;

  @Option(
      names = "--inline-chain",
      description = "Have each exchange carry its chain, so that it needs no origin.")
  private boolean inlineChain;

  @Option(names = "--with-plain", description = "Put the plain files beside the exchanges.")
  private boolean withPlain;

  @Option(names = "--follow-links", description = "Sign what links lead to outside the folder too.")
  private boolean followLinks;

  @Option(names = "--no-preloads", description = "Do not link pages to their assets' exchanges.")
  private boolean noPreloads;

  @Option(
      names = "--allow-invalid",
      description = "Sign a security.txt, canary.txt or CSAF advisory even if it is invalid.")
  private boolean allowInvalid;

  @Option(
      names = "--allow-restricted",
      description = "Sign a CSAF advisory that is labelled other than TLP:WHITE or TLP:CLEAR.")
  private boolean allowRestricted;

  @Option(
      names = "--cwe",
      paramLabel = "FILE",
      description = "Check CSAF advisories against this CWE list instead of the built-in one.")
  private @Nullable Path weaknesses;

  boolean hasFolderFlags() {
    return cleanUrls
        || withPlain
        || followLinks
        || preloads != null
        || !include.isEmpty()
        || !exclude.isEmpty();
  }

  void protect(Path output) throws IOException {
    Overwrites.refuse(output, config, "the configuration");
    Overwrites.refuse(output, weaknesses, "the CWE list");
  }

  SiteSigner.Builder builder(Context context) throws IOException {
    SiteSigner.Builder builder = SiteSigner.builder();
    if (config != null) {
      builder.config(context.read(config, SiteSigner.MAX_CONFIG_BYTES), context.name(config));
    }
    Optional.ofNullable(url).ifPresent(builder::url);
    Optional.ofNullable(validityUrl).ifPresent(builder::validityUrl);
    Optional.ofNullable(recordSize).map(ByteSize::saturatedInt).ifPresent(builder::recordSize);
    if (cleanUrls) {
      builder.cleanUrls(true);
    }
    if (inlineChain) {
      builder.inlineChain(true);
    }
    if (withPlain) {
      builder.withPlain(true);
    }
    if (followLinks) {
      builder.followLinks(true);
    }
    if (preloads != null) {
      if (noPreloads) {
        throw new UsageException("--preloads and --no-preloads contradict each other; give one");
      }
      builder.preloads(true).allPreloads(preloads == PreloadChoice.ALL);
    }
    if (noPreloads) {
      builder.preloads(false);
    }
    builder.allowInvalid(allowInvalid).allowRestricted(allowRestricted);
    if (weaknesses != null) {
      if (Context.isDash(weaknesses)) {
        throw new UsageException("sign does not read the CWE list from stdin; give --cwe a file");
      }
      builder.cweCatalogue(weaknesses);
    }
    include.forEach(builder::include);
    exclude.forEach(builder::exclude);
    builder.headers(headers.toArray(String[]::new));
    for (String text : headersFor) {
      String[] parts = split(text, "--header-for '*.css=Cache-Control: max-age=600'");
      builder.headersFor(parts[0], parts[1]);
    }
    for (String text : lifetimesFor) {
      String[] parts = split(text, "--lifetime-for '*.js=1d'");
      builder.lifetimeFor(parts[0], Durations.parse(parts[1]));
    }
    return builder;
  }

  private static String[] split(String text, String example) {
    String[] parts = text.split("=", 2);
    if (parts.length < 2) {
      throw new UsageException("'" + text + "' has no =; write it like " + example);
    }
    return parts;
  }
}
