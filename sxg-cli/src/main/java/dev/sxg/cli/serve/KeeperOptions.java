package dev.sxg.cli.serve;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.CertificateKeeper;
import dev.sxg.cert.CertificateKeeper.KeyLoader;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.Passphrase;
import dev.sxg.cert.Pkcs11;
import dev.sxg.cert.SigningKey;
import dev.sxg.cli.Context;
import dev.sxg.cli.UsageException;
import dev.sxg.cli.options.Identity;
import dev.sxg.cli.options.IdentityOptions;
import dev.sxg.cli.options.PassphraseOption;
import dev.sxg.cli.options.Responder;
import dev.sxg.jetty.gateway.GatewayConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Who signs, for a command that runs for longer than a certificate lasts. */
final class KeeperOptions {
  private static final String STATE_FOLDER = ".sxg-gateway";

  @Spec private CommandSpec spec;

  @Mixin private IdentityOptions identity = new IdentityOptions();

  @Option(
      names = "--state",
      paramLabel = "DIR",
      description = "Keep OCSP answers and earlier chains here. Default: " + STATE_FOLDER + ".")
  private @Nullable Path state;

  @Option(
      names = "--publish-cert",
      paramLabel = "FILE",
      description = "Also serve this chain, which other replicas signed with. Repeatable.")
  private List<Path> published = new ArrayList<>();

  @Option(
      names = "--handover",
      paramLabel = "DURATION",
      description = "Publish a renewed certificate for this long before signing with it.")
  private @Nullable Duration handover;

  @Option(
      names = "--ocsp-interval",
      paramLabel = "DURATION",
      description = "Ask the responder this often. Default: at each answer's midpoint.")
  private @Nullable Duration ocspInterval;

  CertificateKeeper start(Context context, String host) throws IOException {
    Identity first = identity.load(context, context.clock(), host);
    DevCa ca = first.devCa();
    CertificateKeeper.Builder keeper =
        ca != null ? CertificateKeeper.builder(ca, host) : watching(context, first);
    keeper.host(host).responder(first.responder(context.clock())).clock(context.clock());
    keeper.stateFolder(stateFolder(context));
    for (Path file : published) {
      keeper.alsoPublish(CertChain.read(file));
    }
    if (handover != null) {
      keeper.handover(handover);
    }
    if (ocspInterval != null) {
      keeper.recheck(ocspInterval);
    }
    return keeper.start();
  }

  /** Gives a file's sites what these options say for all of them. */
  void applyTo(GatewayConfig sites, Context context) throws IOException {
    sites.stateFolder(stateFolder(context)).passphrase(passphrase(context));
    sites.responder(certificate -> new Responder(certificate, context.clock()));
    if (identity.isDev()) {
      sites.development(DevCa.open(context.path(IdentityOptions.DEV_FOLDER), context.clock()));
    }
  }

  private Path stateFolder(Context context) {
    return state != null ? state : context.path(STATE_FOLDER);
  }

  private Passphrase passphrase(Context context) {
    CommandSpec secret = mixin(mixin(spec, "identity"), "passphrase");
    return ((PassphraseOption) secret.userObject()).passphrase(context);
  }

  private CertificateKeeper.Builder watching(Context context, Identity first) throws IOException {
    CertChain chain = first.chain();
    if (chain == null) {
      throw new UsageException("a gateway signs for an origin; give a P-256 key and its --cert");
    }
    String key = spec.findOption("--key").getValue();
    Passphrase passphrase = passphrase(context);
    Path file = Objects.requireNonNull(first.chainFile());
    return CertificateKeeper.builder(
        keys(context, key, passphrase, first.key(), chain),
        isLasting(file) ? watch(file, passphrase, chain) : () -> chain);
  }

  /** The first certificate's key is open already. A renewal's is read from the same place. */
  private static KeyLoader keys(
      Context context, String name, Passphrase passphrase, SigningKey open, CertChain first) {
    boolean isToken = Pkcs11.isUri(name);
    if (!isToken && !isLasting(context.path(name))) {
      return chain -> open;
    }
    KeyLoader read = chain -> IdentityOptions.readKey(context, name, passphrase);
    KeyLoader renewed = isToken ? CertificateKeeper.token(name, passphrase, context.clock()) : read;
    return chain -> chain.leaf().equals(first.leaf()) ? open : renewed.load(chain);
  }

  /** The first chain may hold an answer from --ocsp, which its file lacks. */
  private static CertificateKeeper.ChainLoader watch(
      Path file, Passphrase passphrase, CertChain first) throws IOException {
    CertificateKeeper.ChainLoader inFile = CertificateKeeper.watch(file, passphrase);
    CertChain atStart = inFile.load();
    return () -> {
      CertChain latest = inFile.load();
      return latest.equals(atStart) && latest.leaf().equals(first.leaf()) ? first : latest;
    };
  }

  private static CommandSpec mixin(CommandSpec of, String name) {
    return Objects.requireNonNull(of.mixins().get(name));
  }

  /** Stdin and pipes can be read only once. */
  private static boolean isLasting(Path file) {
    return !Context.isDash(file) && Files.isRegularFile(file);
  }
}
