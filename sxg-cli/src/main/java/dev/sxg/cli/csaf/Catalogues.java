package dev.sxg.cli.csaf;

import dev.sxg.cli.Context;
import dev.sxg.cli.findings.Stdin;
import dev.sxg.cli.options.Overwrites;
import dev.sxg.disclosure.csaf.CsafChecker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name catalogues. */
final class Catalogues {
  @Option(
      names = "--cwe",
      paramLabel = "FILE",
      description =
          "MITRE's CWE list as XML or CSV, or lines of an ID and a name; zipped or not. It replaces the built-in list in test 6.1.11.")
  private @Nullable Path weaknesses;

  @Option(
      names = "--languages",
      paramLabel = "FILE",
      description =
          "IANA's language-subtag-registry, for subtags of more than two letters in test 6.1.12.")
  private @Nullable Path languages;

  void protect(Path output) throws IOException {
    Overwrites.refuse(output, weaknesses, "the CWE list");
    Overwrites.refuse(output, languages, "the language registry");
  }

  /** Reads the catalogues, for a check of these advisories. */
  CsafChecker checker(Context context, List<Path> advisories) throws IOException {
    List<@Nullable Path> inputs = new ArrayList<>(advisories);
    inputs.add(weaknesses);
    inputs.add(languages);
    Stdin.requireOneReader(inputs);
    CsafChecker checker = CsafChecker.create();
    if (weaknesses != null) {
      checker =
          AdvisoryFiles.read(
              context, weaknesses, checker::withCweCatalogue, checker::withCweCatalogue);
    }
    return languages == null
        ? checker
        : AdvisoryFiles.read(
            context, languages, checker::withLanguageRegistry, checker::withLanguageRegistry);
  }
}
