package dev.sxg.disclosure.csaf.provider;

import dev.sxg.disclosure.csaf.CsafChecker;
import dev.sxg.disclosure.csaf.CsafProbe;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Checks all the advisories below a folder, on all cores. Where it finds a {@code
 * provider-metadata.json}, it also checks each requirement of section 7.1 that files can show, and
 * gives the requirement's number as the code. It fetches nothing. Immutable and thread-safe.
 */
public final class CsafFolderChecker {
  private final CsafChecker checker;

  private CsafFolderChecker(CsafChecker checker) {
    this.checker = checker;
  }

  /** Returns a folder checker that judges each advisory with this checker. */
  public static CsafFolderChecker of(CsafChecker checker) {
    return new CsafFolderChecker(checker);
  }

  /**
   * Checks a folder. JSON files that are something else are passed over. The report has absolute
   * paths.
   *
   * @param now when signatures and keys must hold
   */
  public FolderReport check(Path folder, Instant now) throws IOException {
    Path root = folder.toAbsolutePath().normalize();
    List<Path> files = ProviderFiles.below(root);
    List<Path> metadata = files.stream().filter(CsafFolderChecker::isMetadata).toList();
    FolderFindings findings = new FolderFindings();
    List<Path> json =
        files.stream().filter(ProviderFiles::isJson).filter(file -> !isMetadata(file)).toList();
    List<AdvisoryFacts> advisories =
        AllCores.map(
                json, file -> read(file, !metadata.isEmpty() && isInYearFolder(file), findings))
            .stream()
            .flatMap(Optional::stream)
            .toList();
    for (Path file : metadata) {
      Path home = file.resolveSibling("");
      // A provider inside another's folder answers for its own advisories.
      List<Path> inner =
          metadata.stream()
              .map(each -> each.resolveSibling(""))
              .filter(each -> !each.equals(home) && each.startsWith(home))
              .toList();
      Predicate<Path> own =
          each -> each.startsWith(home) && inner.stream().noneMatch(each::startsWith);
      new ProviderRules(
              file,
              files.stream().filter(own).toList(),
              advisories.stream().filter(each -> own.test(each.file())).toList(),
              findings)
          .check(now);
    }
    Path expected =
        root.endsWith(ProviderFiles.WELL_KNOWN) ? root : root.resolve(ProviderFiles.WELL_KNOWN);
    if (metadata.isEmpty() && Files.isDirectory(expected)) {
      findings.error(
          expected.resolve(ProviderFiles.METADATA),
          "7.1.7",
          "the provider's metadata is missing",
          "publish the folder again");
    }
    return new FolderReport(findings, advisories, !metadata.isEmpty());
  }

  private Optional<AdvisoryFacts> read(Path file, boolean expected, FolderFindings findings)
      throws IOException {
    try {
      return AdvisoryFacts.read(file, checker, expected);
    } catch (FileSystemException e) {
      findings.error(
          file,
          FolderReport.UNREADABLE,
          Files.isSymbolicLink(file) ? "this link leads to no readable file" : "it can't be read",
          "check that it is there, and its owner and mode");
      return Optional.empty();
    }
  }

  /** An advisory's ID may give it the metadata's name. */
  private static boolean isMetadata(Path file) {
    try {
      return file.endsWith(ProviderFiles.METADATA) && !CsafProbe.isCsaf(file);
    } catch (IOException reportedWhenItIsRead) {
      return true;
    }
  }

  private static boolean isInYearFolder(Path file) {
    return ProviderFiles.name(file.resolveSibling("")).matches("\\d{4}");
  }
}
