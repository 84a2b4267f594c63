package dev.sxg.cli.serve;

import dev.sxg.cli.ByteSize;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.HostPort;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.verify.TrustOptions;
import dev.sxg.jetty.cache.CacheServer;
import dev.sxg.jetty.cache.VerifyingCache;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "cache",
    description = "Run a distributor: fetch, verify, keep and serve other people's exchanges.",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  sxg cache --public-url https://cdn.example --dir cache \\",
      "    --publisher https://example.org --skip-ct",
      "  sxg cache --public-url http://localhost:8080 --dir cache --dev \\",
      "    --publisher https://example.org=http://127.0.0.1:8000"
    })
final class CacheCommand extends SxgCommand {
  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description = "Where to listen. Port 0 takes any free one. Default: 127.0.0.1:8080.")
  private HostPort listen = new HostPort("127.0.0.1", 8080);

  @Option(
      names = "--public-url",
      paramLabel = "URL",
      required = true,
      description = "Where readers reach the cache.")
  private String publicUrl = "";

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      required = true,
      description = "The cache's own folder, which is made if it is not there.")
  private Path folder;

  @Option(
      names = "--publisher",
      paramLabel = "ORIGIN[=UPSTREAM]",
      required = true,
      arity = "1..*",
      description = "An origin to serve, and the server to ask in its place. Repeatable.")
  private List<String> publishers = new ArrayList<>();

  @Option(
      names = "--disk-size",
      paramLabel = "SIZE",
      description = "The most that the folder holds. Default: 10GiB.")
  private @Nullable ByteSize diskSize;

  @Option(
      names = "--admin-listen",
      paramLabel = "HOST:PORT",
      description = "Where to serve /health, /live, /metrics and /purge. Default: nowhere.")
  private @Nullable HostPort admin;

  @Option(names = "--strict", description = "Also refuse what `sxg lint` refuses.")
  private boolean strict;

  @Mixin private TrustOptions trust = new TrustOptions();

  @Override
  protected int run() throws IOException, InterruptedException {
    VerifyingCache.Builder builder = VerifyingCache.builder(publicUrl, folder).strict(strict);
    Optional.ofNullable(diskSize).map(ByteSize::bytes).ifPresent(builder::diskSize);
    List<String> origins = new ArrayList<>();
    for (String publisher : publishers) {
      String[] parts = publisher.split("=", 2);
      origins.add(parts[0].contains("://") ? parts[0] : "https://" + parts[0].strip());
      if (parts.length == 1) {
        builder.publisher(origins.get(origins.size() - 1));
      } else {
        builder.publisher(origins.get(origins.size() - 1), parts[1]);
      }
    }
    VerifyingCache cache = trust.load(context(), origins).forCaching(builder, origins);
    try (CacheServer server =
        CacheServer.start(
            cache, listen.toSocketAddress(), admin == null ? null : admin.toSocketAddress())) {
      ServerWatch watch = new ServerWatch(context(), server::close, server::awaitStop);
      watch.run(
          () -> ServerWatch.announce(out(), listen, server.port(), admin, server.adminPort()),
          () -> watch.tell(cache.problems(), false));
    }
    return ExitCode.OK;
  }
}
