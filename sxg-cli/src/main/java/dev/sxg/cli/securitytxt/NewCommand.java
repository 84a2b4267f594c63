package dev.sxg.cli.securitytxt;

import dev.sxg.cli.ExitCode;
import dev.sxg.cli.SxgCommand;
import dev.sxg.cli.findings.PgpKeyOptions;
import dev.sxg.disclosure.txt.TxtBuilder;
import dev.sxg.disclosure.txt.TxtChecker;
import dev.sxg.disclosure.txt.TxtException;
import dev.sxg.disclosure.txt.TxtKind;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "new",
    description = {"Write a correct file.", "Every field's flag but --expires may be repeated."},
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  sxg securitytxt new --contact security@example.com -o .well-known/security.txt",
      "  sxg securitytxt new --contact https://example.com/report --expires +90d",
      "  sxg securitytxt new --contact security@example.com -o canary.txt"
    })
final class NewCommand extends SxgCommand {
  @Option(
      names = "--contact",
      paramLabel = "URI",
      required = true,
      description = "A URI, e-mail address or +number; the preferred one first.")
  private List<String> contacts = new ArrayList<>();

  @Option(
      names = "--expires",
      paramLabel = "TIME",
      description = "When the file goes stale, as a time or like +90d. Default: in 180 days.")
  private @Nullable Instant expires;

  @Option(names = "--canonical", paramLabel = "URL", description = "Where the file is published.")
  private List<String> canonical = new ArrayList<>();

  @Option(names = "--encryption", paramLabel = "URI", description = "Where the key for reports is.")
  private List<String> encryption = new ArrayList<>();

  @Option(names = "--policy", paramLabel = "URI", description = "The disclosure policy.")
  private List<String> policies = new ArrayList<>();

  @Option(names = "--acknowledgments", paramLabel = "URI", description = "The page of thanks.")
  private List<String> acknowledgments = new ArrayList<>();

  @Option(names = "--hiring", paramLabel = "URI", description = "Security job offers.")
  private List<String> hiring = new ArrayList<>();

  @Option(names = "--csaf", paramLabel = "URL", description = "A CSAF provider-metadata.json.")
  private List<String> csaf = new ArrayList<>();

  @Option(
      names = {"--languages", "--preferred-languages"},
      paramLabel = "TAG",
      split = ",",
      description = "The languages in which reports are welcome.")
  private List<String> languages = new ArrayList<>();

  @Option(names = "--comment", paramLabel = "TEXT", description = "A line of comment at the top.")
  private List<String> comments = new ArrayList<>();

  @Mixin private KindOption kind;
  @Mixin private OutputOption output;

  @Override
  protected int run() throws IOException {
    TxtKind rules = kind.of(output.path(), canonical.isEmpty() ? "" : canonical.get(0));
    TxtBuilder builder = TxtBuilder.of(rules);
    comments.forEach(builder::comment);
    contacts.forEach(builder::contact);
    canonical.forEach(builder::canonical);
    encryption.forEach(builder::encryption);
    policies.forEach(builder::policy);
    acknowledgments.forEach(builder::acknowledgments);
    hiring.forEach(builder::hiring);
    csaf.forEach(builder::csaf);
    languages.forEach(tag -> builder.language(tag.replaceAll("^ +| +\\z", "")));
    if (expires != null) {
      builder.expires(expires);
    }
    Instant now = context().clock().instant();
    try {
      byte[] file = builder.build(now);
      output.write(context(), file);
      TxtPrinter.warnings(context(), TxtChecker.of(rules).check(file, now));
      return ExitCode.OK;
    } catch (TxtException e) {
      return PgpKeyOptions.refused(context(), "to write " + rules.fileName(), e);
    }
  }
}
