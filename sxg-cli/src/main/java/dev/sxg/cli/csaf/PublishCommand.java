package dev.sxg.cli.csaf;

import dev.sxg.cli.Context;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.UsageException;
import dev.sxg.cli.findings.FindingsPrinter;
import dev.sxg.cli.findings.PgpKeyOptions;
import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.provider.CsafPublisher;
import dev.sxg.disclosure.csaf.provider.Publication;
import dev.sxg.disclosure.txt.TxtException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sxg csaf publish}. */
@Command(
    name = "publish",
    description =
        "Add advisories to a provider's folder, with hashes, signatures, indexes and feeds.",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  sxg csaf publish advisories --url https://example.org/ --key secret.asc -o site"
    })
final class PublishCommand extends SxgCommand {
  @Parameters(
      paramLabel = "FILE|DIR",
      arity = "1..*",
      description = "Advisories, or folders of them.")
  private List<Path> sources;

  @Option(
      names = "--url",
      paramLabel = "URL",
      required = true,
      description = "The site's https URL.")
  private String url;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      required = true,
      description = "The site's folder. All goes under .well-known/csaf in it.")
  private Path site;

  @Option(
      names = "--key",
      paramLabel = "SECRET",
      description = "An OpenPGP secret key to sign with, as a trusted provider must.")
  private @Nullable Path keyFile;

  @Mixin private PgpKeyOptions key;

  @Option(
      names = "--allow-restricted",
      description = "Also publish TLP:GREEN, AMBER and RED, in folders that you must protect.")
  private boolean restricted;

  @Mixin private Catalogues catalogues;

  @Override
  protected int run() throws IOException {
    if (Context.isDash(site) || sources.stream().anyMatch(Context::isDash)) {
      throw new UsageException("publish works on files and folders; name them in place of -");
    }
    Instant now = context().clock().instant();
    CsafPublisher publisher = CsafPublisher.of(url, catalogues.checker(context(), sources));
    if (keyFile != null) {
      try {
        publisher = publisher.withSigner(key.read(context(), keyFile).detached(now));
      } catch (TxtException e) {
        return PgpKeyOptions.refused(context(), "to sign with " + context().name(keyFile), e);
      }
    }
    Publication done =
        (restricted ? publisher.withRestricted() : publisher).publish(sources, site, now);
    done.findings().forEach(this::tell);
    if (!done.isPublished()) {
      err().println("sxg: nothing was published");
      return ExitCode.INVALID;
    } else if (keyFile == null) {
      context().warn("nothing was signed; a trusted provider needs --key");
    }
    out()
        .println(
            "%d published; %d files written, %d removed"
                .formatted(done.advisories(), done.written().size(), done.removed().size()));
    out().println("Add this line to security.txt:");
    out().println("CSAF: " + done.metadataUrl());
    return ExitCode.OK;
  }

  private void tell(Path file, Findings findings) {
    if (!findings.isValid()) {
      FindingsPrinter.of(findings, false).text(err(), context().name(file));
      return;
    }
    for (Finding warning : findings.at(Level.WARNING)) {
      String flag = warning.code().equals("publish.restricted") ? " (--allow-restricted)" : "";
      context()
          .warn(
              context().name(file)
                  + ": "
                  + warning.code()
                  + ": "
                  + warning.message()
                  + "; "
                  + warning.cure()
                  + flag);
    }
  }
}
