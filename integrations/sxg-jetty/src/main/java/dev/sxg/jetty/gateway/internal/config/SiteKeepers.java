package dev.sxg.jetty.gateway.internal.config;

import static dev.sxg.core.internal.url.BuilderArguments.require;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.CertificateKeeper;
import dev.sxg.cert.CertificateKeeper.ChainLoader;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.cert.OcspTransport;
import dev.sxg.cert.Passphrase;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.cert.internal.support.Text;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Starts the keeper that a site's table asks for. */
public record SiteKeepers(
    @Nullable DevCa development,
    @Nullable Function<Path, OcspTransport> responders,
    Passphrase passphrase,
    @Nullable Path state,
    InstantSource clock) {
  /** The keys that a keeper depends on. */
  public static final List<String> KEYS =
      List.of(
          "key",
          "cert",
          "ocsp",
          "passphrase-file",
          "state",
          "publish-cert",
          "handover",
          "ocsp-interval");

  private static final String TOKEN = "pkcs11:";
  private static final int MAX_PASSPHRASE_BYTES = 65_536;

  public CertificateKeeper start(ConfigTable site, String host) throws IOException {
    CertificateKeeper.Builder keeper = identity(site, host).host(host).clock(clock);
    if (state != null) {
      keeper.stateFolder(state.resolve(host.replaceAll("[^a-z0-9.-]", "_")));
    }
    site.path("state").ifPresent(keeper::stateFolder);
    for (String name : site.texts("publish-cert")) {
      keeper.alsoPublish(CertChain.read(site.file().resolveSibling(name)));
    }
    site.duration("handover", keeper::handover);
    site.duration("ocsp-interval", keeper::recheck);
    return keeper.startWithoutWaiting();
  }

  public boolean isForDevelopment(ConfigTable site) {
    return development != null && !site.values().has("key") && !site.values().has("cert");
  }

  private CertificateKeeper.Builder identity(ConfigTable site, String host) throws IOException {
    if (development != null && isForDevelopment(site)) {
      return CertificateKeeper.builder(development, host);
    }
    String key = site.required("key");
    Passphrase secret = site.path("passphrase-file").map(SiteKeepers::firstLine).orElse(passphrase);
    boolean inToken = key.regionMatches(true, 0, TOKEN, 0, TOKEN.length());
    require(
        !inToken || site.text("cert").isPresent(), "cert is missing; none is read from a token");
    Path cert = site.file().resolveSibling(site.text("cert").orElse(key));
    if (responders == null) {
      throw new IllegalArgumentException(
          "its certificate needs a way to the OCSP responder; set one");
    }
    return CertificateKeeper.builder(
            inToken
                ? CertificateKeeper.token(key, secret, clock)
                : chain -> Keys.read(site.file().resolveSibling(key), secret),
            withAnswer(CertificateKeeper.watch(cert, secret), site.path("ocsp").orElse(null)))
        .responder(responders.apply(cert));
  }

  /** The answer is for the first certificate, and not for its renewals. */
  private static ChainLoader withAnswer(ChainLoader chains, @Nullable Path answer)
      throws IOException {
    if (answer == null) {
      return chains;
    }
    CertChain first = chains.load();
    CertChain answered =
        first.withOcsp(SmallFiles.read(answer, CertChain.MAX_BYTES, Reason.OCSP_MALFORMED));
    return () -> {
      CertChain latest = chains.load();
      return latest.equals(first) ? answered : latest;
    };
  }

  private static Passphrase firstLine(Path file) {
    return () ->
        Text.decode(SmallFiles.read(file, MAX_PASSPHRASE_BYTES, Reason.KEY_PASSPHRASE))
            .lines()
            .findFirst()
            .orElse("")
            .toCharArray();
  }
}
