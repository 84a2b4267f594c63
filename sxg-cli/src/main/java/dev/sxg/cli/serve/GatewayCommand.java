package dev.sxg.cli.serve;

import dev.sxg.cert.CertificateKeeper;
import dev.sxg.cli.ByteSize;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.HostPort;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.UsageException;
import dev.sxg.jetty.gateway.Gateway;
import dev.sxg.jetty.gateway.GatewayConfig;
import dev.sxg.jetty.gateway.GatewayServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "gateway",
    description = "Run a reverse proxy that signs the public responses of chosen paths.",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  sxg gateway --backend http://127.0.0.1:8000 --url https://example.org \\",
      "    --dev --sign '/**'",
      "  sxg gateway --config sites.toml --listen 127.0.0.1:8081",
      "  sxg gateway --listen 127.0.0.1:8081 --admin-listen 127.0.0.1:9081 \\",
      "    --backend http://127.0.0.1:8000 --url https://example.org \\",
      "    --key key.pem --cert cert.pem --sign '/blog/**' '/static/**'"
    })
final class GatewayCommand extends SxgCommand {
  private static final List<String> NEEDED_FOR_ONE_SITE = List.of("--backend", "--url", "--sign");
  private static final Set<String> FOR_ALL_SITES =
      Set.of(
          "--config",
          "--listen",
          "--admin-listen",
          "--dev",
          "--state",
          "--cache-size",
          "--passphrase-file");

  @Spec private CommandSpec command;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description =
          "Serve the sites in this watched TOML file, in place of --backend, --url and --sign.")
  private @Nullable Path config;

  /** The command tells of problems itself. The field keeps the level from being collected. */
  private @Nullable Logger libraryLog;

  private boolean wasSigning = true;

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description = "Where to listen. Port 0 takes any free one. Default: 127.0.0.1:8080.")
  private HostPort listen = new HostPort("127.0.0.1", 8080);

  @Option(names = "--backend", paramLabel = "URL", description = "The server to stand in front of.")
  private String backend = "";

  @Option(
      names = "--url",
      paramLabel = "ORIGIN",
      description = "The https origin that exchanges speak for.")
  private String url = "";

  @Option(
      names = "--sign",
      paramLabel = "GLOB",
      arity = "1..*",
      description = "Paths to sign: * stays within a segment, ** crosses them. Quote each.")
  private List<String> globs = new ArrayList<>();

  @Mixin private KeeperOptions certificate = new KeeperOptions();

  @Option(
      names = "--admin-listen",
      paramLabel = "HOST:PORT",
      description = "Where to serve /health, /live and /metrics. Default: nowhere.")
  private @Nullable HostPort admin;

  @Option(
      names = "--lifetime",
      paramLabel = "DURATION",
      description = "How long a signature holds, up to 7d. Default: 1d.")
  private @Nullable Duration lifetime;

  @Option(
      names = "--lifetime-for",
      paramLabel = "GLOB=DURATION",
      description = "Another lifetime for some paths. Repeatable; the first match counts.")
  private Map<String, Duration> pathLifetimes = new LinkedHashMap<>();

  @Option(
      names = "--lifetime-from-origin",
      description = "End a signature sooner if the backend's freshness ends sooner.")
  private boolean lifetimeFromOrigin;

  @Option(
      names = "--timeout",
      paramLabel = "DURATION",
      description = "How long the backend may be silent. Default: 60s.")
  private @Nullable Duration timeout;

  @Option(
      names = "--max-body",
      paramLabel = "SIZE",
      description = "Pass larger bodies on unsigned. Default: 8MB.")
  private @Nullable ByteSize maxBody;

  @Option(
      names = "--cache-size",
      paramLabel = "SIZE",
      description = "Memory for signed responses; 0 for none. Default: 256MiB.")
  private @Nullable ByteSize cacheSize;

  @Option(names = "--no-preload", description = "Add no preloads to pages.")
  private boolean noPreload;

  @Option(
      names = "--drop-header",
      paramLabel = "NAME",
      description = "Leave a response header out of exchanges, such as Set-Cookie. Repeatable.")
  private List<String> dropped = new ArrayList<>();

  @Option(
      names = "--backend-header",
      paramLabel = "'NAME: VALUE'",
      description = "Add a fixed header to requests made for signing. Repeatable.")
  private List<String> backendHeaders = new ArrayList<>();

  @Option(
      names = "--withdrawn",
      paramLabel = "FILE",
      description = "A watched file of withdrawn versions or validity URLs, one a line.")
  private @Nullable Path withdrawn;

  @Option(
      names = "--webroot",
      paramLabel = "DIR",
      description = "Answer HTTP-01 from the folder that `sxg acme --webroot` writes to.")
  private @Nullable Path webroot;

  @Override
  protected int run() throws IOException, InterruptedException {
    libraryLog = Logger.getLogger("dev.sxg");
    libraryLog.setLevel(Level.OFF);
    checkOptions();
    if (config != null) {
      GatewayConfig sites = Gateway.config(config).clock(context().clock());
      Optional.ofNullable(cacheSize).map(ByteSize::bytes).ifPresent(sites::cacheSize);
      certificate.applyTo(sites, context());
      serve(sites.build());
    } else {
      Gateway.Builder builder = builder();
      try (CertificateKeeper keeper = certificate.start(context(), builder.host())) {
        serve(builder.build(keeper));
      }
    }
    return ExitCode.OK;
  }

  private void checkOptions() {
    List<String> given =
        command.commandLine().getParseResult().matchedOptions().stream()
            .filter(option -> !option.inherited())
            .map(OptionSpec::longestName)
            .toList();
    if (config == null) {
      List<String> missing =
          NEEDED_FOR_ONE_SITE.stream().filter(name -> !given.contains(name)).toList();
      if (!missing.isEmpty()) {
        throw new UsageException(
            "missing "
                + String.join(", ", missing)
                + "; give --backend, --url and --sign, or --config");
      }
      return;
    }
    for (String name : given) {
      if (!FOR_ALL_SITES.contains(name)) {
        throw new UsageException(
            name
                + " is for one site; with --config, write "
                + name.substring(2)
                + " in its [[site]]");
      }
    }
  }

  private void serve(Gateway gateway) throws IOException, InterruptedException {
    try (GatewayServer server =
        GatewayServer.start(
            gateway, listen.toSocketAddress(), admin == null ? null : admin.toSocketAddress())) {
      ServerWatch watch = new ServerWatch(context(), server::close, server::awaitStop);
      watch.run(
          () -> ServerWatch.announce(out(), listen, server.port(), admin, server.adminPort()),
          () -> report(gateway, watch));
    }
  }

  private Gateway.Builder builder() {
    Gateway.Builder gateway = Gateway.builder(url, backend).clock(context().clock());
    gateway.sign(globs.toArray(String[]::new)).preloads(!noPreload);
    Optional.ofNullable(lifetime).ifPresent(gateway::lifetime);
    pathLifetimes.forEach(gateway::lifetimeFor);
    gateway.lifetimeFromOrigin(lifetimeFromOrigin);
    Optional.ofNullable(timeout).ifPresent(gateway::timeout);
    Optional.ofNullable(maxBody).map(ByteSize::bytes).ifPresent(gateway::maxBodySize);
    Optional.ofNullable(cacheSize).map(ByteSize::bytes).ifPresent(gateway::cacheSize);
    Optional.ofNullable(withdrawn).ifPresent(gateway::withdrawals);
    Optional.ofNullable(webroot).ifPresent(gateway::webroot);
    dropped.forEach(gateway::dropHeader);
    for (String header : backendHeaders) {
      int colon = header.indexOf(':');
      if (colon < 0) {
        throw new UsageException("--backend-header has no colon; write it like 'Name: value'");
      }
      gateway.backendHeader(header.substring(0, colon).strip(), header.substring(colon + 1));
    }
    return gateway;
  }

  private void report(Gateway gateway, ServerWatch watch) {
    watch.tell(gateway.problems(), config != null);
    if (gateway.isSigning() != wasSigning) {
      wasSigning = !wasSigning;
      err().println(wasSigning ? "sxg: signing again" : "sxg: serving unsigned");
    }
  }
}
