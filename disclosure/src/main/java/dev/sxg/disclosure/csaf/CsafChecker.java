package dev.sxg.disclosure.csaf;

import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.internal.catalogue.CatalogueFile;
import dev.sxg.disclosure.csaf.internal.catalogue.CweCatalogue;
import dev.sxg.disclosure.csaf.internal.catalogue.SubtagRegistry;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.rules.DraftRules;
import dev.sxg.disclosure.csaf.internal.rules.InformativeTests;
import dev.sxg.disclosure.csaf.internal.rules.MandatoryTests;
import dev.sxg.disclosure.csaf.internal.rules.OptionalTests;
import dev.sxg.disclosure.csaf.internal.structure.OtherVersion;
import dev.sxg.disclosure.csaf.internal.structure.Structure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Checks CSAF documents, offline: the structure of either {@link Dialect}, and for the final
 * standard every mandatory test of its section 6.1. Faults in the IDs, references and statuses of a
 * draft are warnings. Immutable and thread-safe.
 *
 * <p>Whatever a document holds gives findings, never an exception. Without a language registry, the
 * part of a test that needs it is reported as {@link Level#NOT_CHECKED}.
 */
public final class CsafChecker {
  private final @Nullable CweCatalogue weaknesses;
  private final @Nullable SubtagRegistry subtags;
  private final CheckLevel level;

  private CsafChecker(
      @Nullable CweCatalogue weaknesses, @Nullable SubtagRegistry subtags, CheckLevel level) {
    this.weaknesses = weaknesses;
    this.subtags = subtags;
    this.level = level;
  }

  /**
   * A checker that knows the names of CWE 4.10. An ID or a name that this list lacks is a warning,
   * and the name of another ID is an error.
   */
  public static CsafChecker create() {
    return new CsafChecker(null, null, CheckLevel.MANDATORY);
  }

  /**
   * A checker that takes the names of weaknesses from this list alone: in test 6.1.11, any other ID
   * or name is an error.
   *
   * @param file MITRE's CWE list as XML or CSV, or lines of an ID and a name; zipped or not
   * @throws IOException if the file can't be read or is no such catalogue
   */
  public CsafChecker withCweCatalogue(Path file) throws IOException {
    try (InputStream in = CatalogueFile.open(file)) {
      return new CsafChecker(CweCatalogue.read(in, file.toString()), subtags, level);
    }
  }

  /** As {@link #withCweCatalogue(Path)}, from a stream or a resource, which is left open. */
  public CsafChecker withCweCatalogue(InputStream in) throws IOException {
    return new CsafChecker(CweCatalogue.read(in, "the CWE catalogue"), subtags, level);
  }

  /**
   * A checker that also knows the subtags of more than two letters, for test 6.1.12.
   *
   * @param file IANA's {@code language-subtag-registry}
   * @throws IOException if the file can't be read or is no such registry
   */
  public CsafChecker withLanguageRegistry(Path file) throws IOException {
    try (InputStream in = CatalogueFile.open(file)) {
      return new CsafChecker(weaknesses, SubtagRegistry.read(in, file.toString()), level);
    }
  }

  /** As {@link #withLanguageRegistry(Path)}, from a stream or a resource, which is left open. */
  public CsafChecker withLanguageRegistry(InputStream in) throws IOException {
    return new CsafChecker(weaknesses, SubtagRegistry.read(in, "the language registry"), level);
  }

  /** A checker that runs the tests up to this level. The default is the mandatory ones alone. */
  public CsafChecker withLevel(CheckLevel level) {
    return new CsafChecker(weaknesses, subtags, Objects.requireNonNull(level, "level"));
  }

  /** Checks a file. */
  public CsafReport check(Path file) throws IOException {
    return check(AdvisorySource.of(file));
  }

  /** Checks what a stream holds, and leaves it open. */
  public CsafReport check(InputStream in) throws IOException {
    return check(AdvisorySource.of(in));
  }

  private CsafReport check(AdvisorySource input) throws IOException {
    FindingLog log = new FindingLog();
    Optional<Dialect> dialect = input.process(log, root -> check(root, log));
    return new CsafReport(log.findings(), dialect.orElse(null));
  }

  @Nullable Dialect check(Value root, FindingLog log) {
    if (OtherVersion.report(root, log)) {
      return null;
    }
    Dialect dialect = Dialect.of(root);
    if (dialect == Dialect.DRAFT_2020_11) {
      log.add(
          Level.INFO,
          "csaf.draft",
          root.get("document").get("type"),
          "this is the November 2020 draft of CSAF 2.0, for which only the structure, IDs, references and statuses are checked",
          "convert it with sxg csaf upgrade");
      Structure.checkDraft(root, log);
      DraftRules.check(root, weaknesses, log);
    } else {
      checkFinal(root, log);
    }
    if (dialect != Dialect.FINAL_2_0 && level != CheckLevel.MANDATORY) {
      log.add(
          Level.NOT_CHECKED,
          "csaf.draft",
          root,
          "the optional and informative tests are for the final standard, and were not run",
          "upgrade the advisory first");
    }
    return dialect;
  }

  void checkFinal(Value root, FindingLog log) {
    Structure.checkFinal(root, log);
    MandatoryTests.run(root, weaknesses, subtags, log);
    if (level != CheckLevel.MANDATORY) {
      OptionalTests.run(root, log);
    }
    if (level == CheckLevel.INFORMATIVE) {
      InformativeTests.run(root, log);
    }
  }
}
