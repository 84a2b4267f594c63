package dev.sxg.cli.serve;

import dev.sxg.cli.ExitCode;
import dev.sxg.cli.HostPort;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.UsageException;
import dev.sxg.jetty.site.SiteServer;
import dev.sxg.report.internal.support.Terminal;
import dev.sxg.site.SignedFolder;
import dev.sxg.site.WebServerConfig;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "serve",
    description = "Serve a signed folder, or print a configuration for nginx, Caddy or Apache.",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  sxg serve signed",
      "  sxg serve signed --chromium",
      "  sxg serve signed --nginx --plain public > site.conf"
    })
final class ServeCommand extends SxgCommand {
  @Parameters(paramLabel = "DIR", description = "A folder that 'sxg sign' wrote.")
  private Path folder;

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description = "Where to listen. Port 0 takes any free one. Default: 127.0.0.1:8080.")
  private HostPort listen = new HostPort("127.0.0.1", 8080);

  @Option(
      names = "--inline-chain",
      negatable = true,
      description =
          "Put the chain inside each exchange, so that it verifies with no origin."
              + " Default: only for a development site.")
  private @Nullable Boolean inlineChain;

  @Option(
      names = "--chromium",
      description = "While serving, print a command that opens the site in Chromium.")
  private boolean chromium;

  @Option(names = "--nginx", description = "Print a server block for nginx, and exit.")
  private boolean nginx;

  @Option(names = "--caddy", description = "Print a site block for a Caddyfile, and exit.")
  private boolean caddy;

  @Option(names = "--apache", description = "Print a virtual host for Apache, and exit.")
  private boolean apache;

  @Option(
      names = "--plain",
      paramLabel = "DIR",
      description = "For those three, the folder of unsigned files. Default: beside the exchanges.")
  private @Nullable Path plain;

  @Mixin private VerifyingOptions verifying = new VerifyingOptions();

  @Override
  protected int run() throws IOException, InterruptedException {
    boolean printing = nginx || caddy || apache;
    verifying.check(!printing);
    if (printing) {
      printConfiguration();
    } else if (plain != null) {
      throw new UsageException(
          "--plain is for --nginx, --caddy and --apache; serve decodes the exchanges itself");
    } else {
      serve();
    }
    return ExitCode.OK;
  }

  private void printConfiguration() throws IOException {
    if (nginx ? caddy || apache : caddy && apache) {
      throw new UsageException("give only one of --nginx, --caddy and --apache");
    }
    String server = nginx ? "nginx" : caddy ? "caddy" : "apache";
    if (chromium || inlineChain != null) {
      throw new UsageException("--" + server + " only prints; drop --chromium and --inline-chain");
    }
    if (listen.port() == 0) {
      throw new UsageException(server + " can't choose a port; name one in --listen");
    }
    WebServerConfig config =
        WebServerConfig.of(folder)
            .plainFiles(plain == null ? folder : plain)
            .listen(listen.toString())
            .clock(context().clock());
    out().print(nginx ? config.nginx() : caddy ? config.caddy() : config.apache());
    if (plain == null && !holdsPlainFiles()) {
      context()
          .warn(server + " needs the unsigned files too; sign with --with-plain, or give --plain");
    }
  }

  private void serve() throws IOException, InterruptedException {
    SiteServer.Builder site =
        SiteServer.builder(folder)
            .listen(listen.toSocketAddress())
            .chromiumPreview(chromium)
            .clock(context().clock());
    if (inlineChain != null) {
      site.inlineChains(inlineChain);
    }
    verifying.applyTo(site, context());
    try (SiteServer server = site.start()) {
      verifying.announce(server, context());
      if (server.isEmpty()) {
        context()
            .warn(context().name(folder) + " holds no exchange yet; 'sxg sign DIR -o' writes them");
      }
      out().println("Serving " + Terminal.safe(context().name(folder)) + " at " + server.url());
      if (chromium) {
        err().println("To see it in Chromium, run this in another terminal:");
        server.chromiumCommand().ifPresent(out()::println);
      }
      server.join();
    }
  }

  private boolean holdsPlainFiles() throws IOException {
    return SignedFolder.open(folder).exchanges().stream()
        .map(Path::toString)
        .map(name -> name.substring(0, name.length() - SignedFolder.SUFFIX.length()))
        .anyMatch(name -> new File(name).isFile());
  }
}
