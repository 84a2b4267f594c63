package dev.sxg.disclosure.csaf.provider;

import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.CsafChecker;
import dev.sxg.disclosure.csaf.Dialect;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.internal.Timestamp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Decides what a provider's folder is to hold, and changes nothing. */
final class PublishingPlan {
  static final List<String> LABELS =
      List.of("WHITE", AdvisoryFacts.UNLABELED, "GREEN", "AMBER", "RED");

  /** File systems take 255 bytes, and endings are added. */
  private static final int LONGEST_NAME = 240;

  /** The advisories from the sources, and those that stay from before. */
  final List<AdvisoryFacts> fresh = new ArrayList<>();

  final List<AdvisoryFacts> kept = new ArrayList<>();

  /** Published copies of advisories that now belong elsewhere, or nowhere. */
  final List<Path> outdated = new ArrayList<>();

  final boolean allowsRestricted;

  private final FolderFindings notes = new FolderFindings();

  private final Path root;
  private final Map<String, AdvisoryFacts> byName = new HashMap<>();
  private final List<AdvisoryFacts> given;

  PublishingPlan(Path root, CsafChecker checker, boolean restricted, List<Path> sources)
      throws IOException {
    this.root = root;
    this.given = readSources(sources, checker);
    this.allowsRestricted = restricted;
    given.forEach(this::admit);
    considerPublished();
    considerMetadata();
    if (all().isEmpty()
        && outdated.isEmpty()
        && !Files.exists(root.resolve(ProviderFiles.METADATA))
        && given.stream().allMatch(each -> each.report().findings().isValid())) {
      notes.error(
          sources.isEmpty() ? root : sources.get(0),
          "publish.empty",
          "there is no advisory to publish, and so no publisher for the metadata",
          "name at least one");
    }
  }

  SortedMap<Path, Findings> findings() {
    return notes.with(given);
  }

  List<AdvisoryFacts> all() {
    return Stream.concat(fresh.stream(), kept.stream()).toList();
  }

  private List<AdvisoryFacts> readSources(List<Path> sources, CsafChecker checker)
      throws IOException {
    Map<Path, Boolean> named = new LinkedHashMap<>();
    for (Path each : sources) {
      Path source = each.toAbsolutePath().normalize();
      if (!Files.isDirectory(source)) {
        named.put(source, true);
        continue;
      }
      // The output may lie inside a source, and is then no source itself.
      ProviderFiles.below(source).stream()
          .filter(
              file ->
                  ProviderFiles.isJson(file) && (source.startsWith(root) || !file.startsWith(root)))
          .forEach(file -> named.putIfAbsent(file, false));
    }
    return AllCores.map(
            List.copyOf(named.keySet()),
            file -> AdvisoryFacts.read(file, checker, named.getOrDefault(file, true)))
        .stream()
        .flatMap(Optional::stream)
        .toList();
  }

  private void admit(AdvisoryFacts advisory) {
    Path file = advisory.file();
    if (!advisory.report().findings().isValid()) {
      return;
    }
    AdvisoryFacts namesake = byName.putIfAbsent(advisory.fileName(), advisory);
    if (advisory.report().dialect().equals(Optional.of(Dialect.DRAFT_2020_11))) {
      notes.error(
          file,
          "7.1.1",
          "a provider gives out the final CSAF 2.0, and this is the draft",
          "upgrade it first");
    } else if (advisory.fileName().length() > LONGEST_NAME) {
      notes.error(file, "7.1.2", "its ID is too long for a file's name", "shorten the ID");
    } else if (namesake != null) {
      if (!namesake.sha512().equals(advisory.sha512())) {
        refuseClash(advisory, namesake);
      }
    } else if (isLeftOut(advisory)) {
      notes.add(
          file,
          Level.WARNING,
          "publish.restricted",
          "it is TLP:" + advisory.label() + ", and is left out",
          "allow restricted advisories only where a server protects them");
    } else {
      fresh.add(advisory);
    }
  }

  private void considerPublished() throws IOException {
    List<Path> files = new ArrayList<>();
    for (String label : LABELS) {
      // It may be a link to a place that the server protects.
      Path folder = root.resolve(label.toLowerCase(Locale.ROOT));
      if (Files.isDirectory(folder)) {
        ProviderFiles.below(folder).stream()
            .filter(file -> ProviderFiles.relative(folder, file).matches("\\d{4}/[^/]+\\.json"))
            .forEach(files::add);
      }
    }
    Set<Path> places =
        fresh.stream().map(each -> root.resolve(each.place())).collect(Collectors.toSet());
    for (AdvisoryFacts published :
        AllCores.map(files, this::readUnlessSame).stream().flatMap(Optional::stream).toList()) {
      AdvisoryFacts successor = byName.get(ProviderFiles.name(published.file()));
      if (successor == null) {
        keep(published);
      } else if (isIntact(published) && !published.id().equals(successor.id())) {
        refuseClash(successor, published);
      } else if (isIntact(published)
          && published.updatedAt().compareTo(successor.updatedAt()) > 0) {
        notes.error(
            successor.file(),
            "publish.older",
            "a later release, of " + published.updated() + ", is published",
            "give the latest one, or delete " + published.place() + " first");
      } else if (isLeftOut(successor) && Files.isSameFile(successor.file(), published.file())) {
        notes.error(
            published.file(),
            "publish.restricted",
            "it is its own source, so to leave it out would be to lose it",
            "move it out of the provider's folder, or allow restricted advisories");
      } else if (!places.contains(published.file())) {
        outdated.add(published.file());
      }
    }
  }

  private boolean isLeftOut(AdvisoryFacts advisory) {
    return advisory.isRestricted() && !allowsRestricted;
  }

  /** A slip in an edit must not turn a provider's no to aggregators into a yes. */
  private void considerMetadata() throws IOException {
    Path file = root.resolve(ProviderFiles.METADATA);
    FindingLog log = new FindingLog();
    if (Files.exists(file) && ProviderFiles.json(ProviderFiles.read(file), log).isEmpty()) {
      notes.error(
          file,
          "7.1.7",
          "the choices in it can't be read: " + log.findings().at(Level.ERROR).get(0).message(),
          "correct it, or delete it to start from the defaults");
    }
  }

  /** What is published as its source has it need not be checked twice. */
  private Optional<AdvisoryFacts> readUnlessSame(Path file) throws IOException {
    AdvisoryFacts source = byName.get(ProviderFiles.name(file));
    boolean same =
        source != null
            && !source.isRestricted()
            && file.endsWith(source.place())
            && source.sha512().equals(ProviderFiles.hash("SHA-512", ProviderFiles.read(file)));
    return same ? Optional.empty() : AdvisoryFacts.read(file, CsafChecker.create(), true);
  }

  /** Whoever changed a published file must not get it listed as the provider's word. */
  private void keep(AdvisoryFacts published) throws IOException {
    if (isIntact(published) && published.file().endsWith(published.place())) {
      kept.add(published);
    } else {
      notes.error(
          published.file(),
          "7.1.18",
          "it is not as it was published",
          "publish it again from its source, or delete it");
    }
  }

  private static boolean isIntact(AdvisoryFacts published) throws IOException {
    Path hash = ProviderFiles.beside(published.file(), ".sha512");
    return Timestamp.parse(published.updated()).isPresent()
        && Files.exists(hash)
        && ProviderFiles.statedHash(hash).equals(published.sha512());
  }

  private void refuseClash(AdvisoryFacts advisory, AdvisoryFacts other) {
    notes.error(
        advisory.file(),
        "7.1.2",
        other.file() + " differs from it, and both would be named " + advisory.fileName(),
        "give each advisory an ID of its own, and name one release of each");
  }
}
