package dev.sxg.cli.sign;

import dev.sxg.cli.Context;
import dev.sxg.cli.ExitCode;
import dev.sxg.cli.Hints;
import dev.sxg.cli.Output;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.UsageException;
import dev.sxg.cli.options.Overwrites;
import dev.sxg.report.SxgException;
import dev.sxg.site.LiveSite;
import dev.sxg.site.SignedFile;
import dev.sxg.site.SigningReasons;
import dev.sxg.site.SiteChanges;
import dev.sxg.site.SiteSigner;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sxg sign}. */
@Command(
    name = "sign",
    header = "Sign a file, a folder as a site, or the pages of a sitemap.",
    customSynopsis = {
      "sxg sign FILE|DIR --url URL (--dev | --key FILE [--cert FILE])",
      "                -o FILE|DIR [OPTIONS]",
      "       sxg sign (--sitemap FILE|URL | --urls FILE) [--backend URL] --url URL",
      "                (--dev | --key FILE --cert FILE) -o DIR [OPTIONS]"
    },
    description = {
      "",
      "A file's exchange carries its chain, unless --cert-url says where that is. A folder"
          + " gets PATH.sxg for each PATH, and the chain under .well-known/sxg/. A second run"
          + " signs only what changed or is past half its life, and removes the exchanges of"
          + " sources that are gone.",
      ""
    },
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  sxg sign site --url https://example.org/ --dev -o out",
      "  sxg sign site --config sxg.toml --key key.pem --cert chain.pem -o out",
      "  sxg sign a.html --url https://example.org/a --dev --lifetime 1d -o a.sxg"
    })
public final class SignCommand extends SxgCommand {
  private static final String AS_IT_IS = "--allow-invalid signs it as it is";

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE|DIR",
      description = "What to sign, or - for stdin.")
  private @Nullable Path source;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FILE|DIR",
      description = "Where to write, or - for stdout.")
  private Path output = Path.of("");

  @Mixin private SigningOptions signing = new SigningOptions();
  @Mixin private SiteOptions site = new SiteOptions();
  @Mixin private FetchOptions fetch = new FetchOptions();

  @Option(
      names = "--validity-data",
      negatable = true,
      description = "Publish validity data in the folder, which remembers the choice.")
  private @Nullable Boolean validityData;

  @Option(names = "--dry-run", description = "Show what would change, and change nothing.")
  private boolean dryRun;

  @Option(
      names = "--force",
      description = "Sign every file again, even from a source that shares none with the output.")
  private boolean force;

  @Mixin private StateOption state = new StateOption();

  @Mixin private SummaryPrinter printer = new SummaryPrinter();

  @Override
  protected Hints hints() {
    return Hints.COMMON
        .with(SigningReasons.INVALID_DOCUMENT, AS_IT_IS)
        .with(SigningReasons.UNCHECKED_DOCUMENT, AS_IT_IS)
        .with(SigningReasons.RESTRICTED_DOCUMENT, "give --allow-restricted");
  }

  @Override
  protected int run() throws IOException {
    if (fetch.isChosen() == (source != null)) {
      throw new UsageException("name one thing to sign: a FILE|DIR, --sitemap or --urls");
    }
    signing.identity.check();
    SiteSigner.Builder builder = site.builder(context()).force(force);
    Optional.ofNullable(signing.lifetime).ifPresent(builder::lifetime);
    state.applyTo(builder);
    Optional.ofNullable(validityData).ifPresent(builder::validityData);
    String host =
        builder
            .host()
            .orElseThrow(
                () -> new UsageException("no URL; give one, as in --url https://example.org/"));
    Path input = source;
    if (input == null) {
      return signFetched(builder, host);
    }
    boolean stdin = Context.isDash(input);
    if (!stdin && Files.isDirectory(input)) {
      return signFolder(input, builder, host);
    } else if (!stdin && Files.notExists(input)) {
      throw new NoSuchFileException(input.toString());
    } else if (site.hasFolderFlags()
        || dryRun
        || state.folder != null
        || Boolean.TRUE.equals(validityData)) {
      throw new UsageException(
          "--include, --exclude, --clean-urls, --preloads, --with-plain, --follow-links, --state, --validity-data and --dry-run need a folder to sign");
    }
    Overwrites.refuse(output, input, "the file to sign");
    signing.identity.protect(output, context());
    site.protect(output);
    context().checkOutput(output);
    if (!stdin && Files.isRegularFile(input)) {
      return signFile(input, builder, host);
    } else if (stdin && signing.identity.readsStdin()) {
      throw new UsageException("stdin can hold only one of the payload, the key and the chain");
    }
    // Only its owner can read a temporary file, as long as it is written in place.
    Path spool = Files.createTempFile("sxg-stdin-", "");
    spool.toFile().deleteOnExit();
    try (InputStream in = context().open(input);
        OutputStream copy = Files.newOutputStream(spool)) {
      in.transferTo(copy);
      return signFile(spool, builder, host);
    } finally {
      Files.deleteIfExists(spool);
    }
  }

  /** Signs or plans a whole site. */
  private interface SiteRun {
    SiteChanges with(SiteSigner signer) throws IOException;
  }

  private int signFetched(SiteSigner.Builder builder, String host) throws IOException {
    if (fetch.readsStdin() && signing.identity.readsStdin()) {
      throw new UsageException("stdin can hold only one of the list, the key and the chain");
    }
    LiveSite live = fetch.site(context(), builder.siteUrl().orElseThrow());
    return signSite(
        builder, host, signer -> dryRun ? live.plan(signer, output) : live.sign(signer, output));
  }

  private int signFolder(Path input, SiteSigner.Builder builder, String host) throws IOException {
    return signSite(
        builder, host, signer -> dryRun ? signer.plan(input, output) : signer.sign(input, output));
  }

  private int signSite(SiteSigner.Builder builder, String host, SiteRun run) throws IOException {
    if (Context.isDash(output)) {
      throw new UsageException("a folder cannot go to stdout; give -o a folder");
    }

    signing.identity.secretFiles(context()).forEach(builder::secret);
    SiteChanges summary;
    try (Progress progress = new Progress(context(), "Signing", printer.quiet)) {
      if (source != null) {
        builder.checkFolders(source, output);
      }
      signing.keepKeysOutOf(output, context());
      SiteSigner signer = signing.signer(builder.listener(progress), context(), dryRun, host);
      summary = run.with(signer);
    } catch (SxgException e) {
      Outputs.asUsage(e, SigningReasons.OTHER_SOURCE, "give --force");
      Outputs.asUsage(e, SigningReasons.SIGNED_SOURCE, "use sxg renew");
      throw e;
    }
    return printer.print(context(), summary, SiteChanges.Action.SIGNED, dryRun);
  }

  private int signFile(Path file, SiteSigner.Builder builder, String host) throws IOException {
    // Naming one file is telling us to sign it, so its faults are only warned of.
    builder.allowInvalid(true).listener(new Progress(context(), "Signing"));
    SiteSigner signer = signing.signer(builder, context(), false, host);
    SignedFile signed = write(signer, file);
    if (!printer.quiet) {
      Outputs.report(context(), output, signed, printer.json);
    }
    return ExitCode.OK;
  }

  private SignedFile write(SiteSigner signer, Path file) throws IOException {
    String name = String.valueOf(Objects.requireNonNull(source).getFileName());

    // Only a regular file can be written from its end back, in one pass.
    if (!Context.isDash(output) && (Files.isRegularFile(output) || !Files.exists(output))) {
      boolean link =
          Files.exists(output) && !Files.isRegularFile(output, LinkOption.NOFOLLOW_LINKS);
      return signer.signFile(file, name, link ? output.toRealPath() : output);
    }
    try (Output stream = context().create(output)) {
      SignedFile signed = signer.signFile(file, name, stream.stream());
      stream.commit();
      return signed;
    }
  }
}
