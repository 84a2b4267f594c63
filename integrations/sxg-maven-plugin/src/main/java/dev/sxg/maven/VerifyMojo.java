package dev.sxg.maven;

import dev.sxg.cert.Certificates;
import dev.sxg.cert.CtLogList;
import dev.sxg.cert.TrustChoices;
import dev.sxg.core.ChainSource;
import dev.sxg.core.Verifier;
import dev.sxg.okhttp.Fetcher;
import dev.sxg.report.internal.support.Terminal;
import dev.sxg.site.SiteReport;
import dev.sxg.site.SiteVerifier;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** Verifies every exchange in a signed folder, and fails the build unless all are valid. */
@Mojo(name = "verify", defaultPhase = LifecyclePhase.VERIFY, threadSafe = true)
public final class VerifyMojo extends SiteMojo {
  /** The folder to verify. The default is <code>output</code>. */
  @Parameter(property = "sxg.folder")
  @Nullable File folder;

  /** PEM files of roots to trust in place of the system's, and for TLS as well. */
  @Parameter(property = "sxg.trust")
  File[] trust = {};

  /** Requires SCTs from the logs in this list, which is a file or a URL. */
  @Parameter(property = "sxg.ctLogs")
  @Nullable String ctLogs;

  /** Does not require certificate transparency. */
  @Parameter(property = "sxg.skipCt", defaultValue = "false")
  boolean skipCt;

  /** Lets URLs inside an exchange lead to private and loopback addresses. */
  @Parameter(property = "sxg.allowPrivate", defaultValue = "false")
  boolean allowPrivate;

  /** Maven makes one for each execution. */
  public VerifyMojo() {}

  @Override
  void run() throws IOException, MojoFailureException {
    Path signed = (folder == null ? output : folder).toPath();
    if (skipCt && ctLogs != null) {
      throw new MojoFailureException("<skipCt> and <ctLogs> contradict each other; set one");
    } else if (!Files.isDirectory(signed)) {
      throw new MojoFailureException(
          signed + " is not a folder; run the goal sign first, or set <folder>");
    }
    SiteVerifier verifier = SiteVerifier.of(verifier());
    Optional<String> site = siteSettings().siteUrl();
    report(signed, (site.isEmpty() ? verifier : verifier.withSiteUrl(site.get())).verify(signed));
  }

  private Verifier verifier() throws IOException, MojoFailureException {
    List<X509Certificate> roots = new ArrayList<>();
    for (File file : trust) {
      roots.addAll(Certificates.read(file.toPath()));
    }
    String logsUrl = ctLogs != null && ctLogs.matches("(?is)https?://.*") ? ctLogs : null;
    Fetcher.Builder network =
        Fetcher.builder()
            .tlsRoots(roots)
            .allowPrivateAddressesOf(Stream.ofNullable(logsUrl).toList());
    Fetcher fetcher = (allowPrivate ? network.allowPrivateAddresses(true) : network).build();

    TrustChoices choices = TrustChoices.create().roots(roots);
    if (dev) {
      choices.devCa(devFolder.toPath());
    }
    if (logsUrl != null && isOffline()) {
      throw new MojoFailureException("the build is offline; set <ctLogs> to a file, not a URL");
    } else if (logsUrl != null) {
      choices.requireTransparencyFrom(() -> fetcher.ctLogs(logsUrl));
    } else if (ctLogs != null) {
      choices.requireTransparency(CtLogList.read(inProject(ctLogs)));
    } else if (skipCt) {
      choices.skipTransparency();
    }
    ChainSource none =
        (certUrl, forceFetch) -> {
          throw new IOException("the chain is not in the folder, and the build is offline");
        };
    return Verifier.builder(choices.policy()).chains(isOffline() ? none : fetcher.chains()).build();
  }

  private void report(Path signed, SiteReport site) throws MojoFailureException {
    int count = site.reports().size();
    if (site.isValid()) {
      String until = site.validUntil().map(end -> ", until " + end).orElse("");
      getLog().info(count + " valid in " + signed + until);
      return;
    }
    List<String> faults = new ArrayList<>();
    site.reports()
        .forEach(
            (file, report) -> {
              if (!report.isValid()) {
                Path name = file.equals(signed) ? file : signed.relativize(file);
                faults.add(Terminal.safe(name.toString()) + ": " + Explanations.of(report));
              }
            });
    String verdict = site.verdict().name().toLowerCase(Locale.ROOT);
    throw Explanations.failure(
        "%s is %s; %d of %d did not pass:".formatted(signed, verdict, faults.size(), count),
        faults,
        getLog());
  }
}
