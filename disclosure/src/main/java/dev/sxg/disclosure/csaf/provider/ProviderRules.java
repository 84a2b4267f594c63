package dev.sxg.disclosure.csaf.provider;

import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.Dialect;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.csaf.internal.structure.ProviderStructure;
import dev.sxg.disclosure.txt.PgpPublicKeys;
import dev.sxg.disclosure.txt.TxtException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Section 7.1, for one provider's folder. */
final class ProviderRules {
  private static final String PUBLISH = "publish it again from its source";

  private final Path metadataFile;
  private final Path root;
  private final List<Path> files;
  private final List<AdvisoryFacts> advisories;
  private final FolderFindings findings;
  private final FindingLog log;
  private boolean hasKeyElsewhere;

  ProviderRules(
      Path metadataFile,
      List<Path> files,
      List<AdvisoryFacts> advisories,
      FolderFindings findings) {
    this.metadataFile = metadataFile;
    this.root = metadataFile.resolveSibling("");
    this.files = files;
    this.advisories = advisories;
    this.findings = findings;
    this.log = findings.of(metadataFile);
  }

  void check(Instant now) throws IOException {
    Value metadata = ProviderFiles.json(ProviderFiles.read(metadataFile), log).orElse(null);
    if (metadata == null) {
      return;
    }
    ProviderStructure.checkMetadata(metadata, "7.1.7", log);
    String canonical = metadata.get("canonical_url").text();
    ProviderPlaces places =
        new ProviderPlaces(root, canonical.substring(0, canonical.lastIndexOf('/') + 1));
    places.existing(metadata.get("canonical_url"), "7.1.7", log);
    boolean trusted = metadata.get("role").is("csaf_trusted_provider");

    checkNamesAndPublisher(metadata.get("publisher"));
    checkRestrictedAreApart();
    checkDistribution(metadata, places);
    Optional<PgpPublicKeys> keys = readKeys(metadata, places, trusted);
    AllCores.map(
        advisories.stream()
            .filter(each -> !each.sha512().isEmpty())
            .map(AdvisoryFacts::file)
            .toList(),
        file -> {
          byte[] content = ProviderFiles.read(file);
          checkHashes(file, content, trusted);
          checkSignature(file, content, keys, trusted, now);
          return file;
        });
  }

  private void checkNamesAndPublisher(Value publisher) {
    for (AdvisoryFacts advisory : advisories) {
      if (!advisory.id().isEmpty() && !advisory.file().endsWith(advisory.fileName())) {
        findings.error(
            advisory.file(),
            "7.1.2",
            "by its ID, the file's name must be " + advisory.fileName(),
            PUBLISH);
      }
      if (advisory.report().dialect().equals(Optional.of(Dialect.DRAFT_2020_11))) {
        findings.error(
            advisory.file(),
            "7.1.1",
            "a provider gives out the final CSAF 2.0, and this is the draft",
            "upgrade it");
      }
    }
    if (!advisories.isEmpty()
        && advisories.stream().noneMatch(each -> each.publisher().equals(publisher.json()))) {
      log.warning(
          "7.1.7", publisher, "no advisory has this publisher", "copy it from the advisories");
    }
  }

  /** Access can be limited only by path. */
  private void checkRestrictedAreApart() {
    Set<Path> open = new HashSet<>();
    advisories.stream()
        .filter(each -> !needsProtection(each) && !each.id().isEmpty())
        .forEach(each -> open.add(area(each)));
    for (AdvisoryFacts advisory : advisories) {
      boolean inOpenFolder =
          open.contains(area(advisory))
              || ProviderFiles.relative(root, advisory.file())
                  .matches("(white|green|unlabeled)/.*");
      if (needsProtection(advisory) && inOpenFolder) {
        findings.error(
            advisory.file(),
            "7.1.5",
            "it is TLP:" + advisory.label() + ", and lies among open advisories",
            "move it to a path that needs a login");
      }
    }
  }

  /** The years of one directory share its path, and its indexes. */
  private static Path area(AdvisoryFacts advisory) {
    Path folder = advisory.file().resolveSibling("");
    return folder.endsWith(advisory.year()) ? folder.resolveSibling("") : folder;
  }

  private static boolean needsProtection(AdvisoryFacts advisory) {
    return advisory.label().equals("AMBER") || advisory.label().equals("RED");
  }

  /** A provider has directories with indexes, or ROLIE feeds, or both. */
  private void checkDistribution(Value metadata, ProviderPlaces places) throws IOException {
    Set<Path> directories = new TreeSet<>();
    files.stream()
        .filter(file -> file.endsWith(ProviderFiles.INDEX) || file.endsWith(ProviderFiles.CHANGES))
        .forEach(file -> directories.add(file.resolveSibling("")));
    List<Value> rolies = new ArrayList<>();
    for (Value distribution : metadata.items("distributions")) {
      if (distribution.has("directory_url")) {
        places
            .existing(distribution.get("directory_url"), "7.1.12", log)
            .filter(Files::isDirectory)
            .ifPresent(directories::add);
      }
      if (distribution.has("rolie")) {
        rolies.add(distribution.get("rolie"));
      }
    }
    Set<Path> indexed = new HashSet<>();
    for (Path directory : directories) {
      List<AdvisoryFacts> inside =
          advisories.stream().filter(each -> each.file().startsWith(directory)).toList();
      new IndexRules(directory, inside, findings).check();
      inside.forEach(each -> indexed.add(each.file()));
    }
    if (!rolies.isEmpty()) {
      new FeedRules(places, advisories, findings, log).check(rolies);
    } else if (!metadata.get("role").is("csaf_publisher")) {
      advisories.stream()
          .filter(each -> !indexed.contains(each.file()))
          .forEach(
              each ->
                  findings.error(
                      each.file(), "7.1.12", "neither an index nor a feed covers it", PUBLISH));
    }
  }

  private Optional<PgpPublicKeys> readKeys(Value metadata, ProviderPlaces places, boolean trusted)
      throws IOException {
    List<Value> listed = metadata.items("public_openpgp_keys");
    if (trusted && listed.isEmpty()) {
      log.error(
          "7.1.20",
          metadata.get("public_openpgp_keys"),
          "a trusted provider names its public key",
          "publish with a key");
    }
    List<PgpPublicKeys> found = new ArrayList<>();
    for (Value key : listed) {
      hasKeyElsewhere |= places.fileAt(key.get("url").text()).isEmpty();
      Path file =
          places.existing(key.get("url"), "7.1.20", log).filter(Files::isRegularFile).orElse(null);
      if (file != null) {
        readKey(key, file).ifPresent(found::add);
      }
    }
    return found.stream().reduce(PgpPublicKeys::and);
  }

  private Optional<PgpPublicKeys> readKey(Value listing, Path file) throws IOException {
    try {
      PgpPublicKeys key = PgpPublicKeys.read(file);
      String stated = listing.get("fingerprint").text().toUpperCase(Locale.ROOT);
      if (ProviderFiles.text(file).contains("PRIVATE KEY BLOCK")) {
        findings.error(
            file,
            "7.1.20",
            "this is a secret key",
            "take it down, revoke it, and publish with a new one");
      } else if (!stated.isEmpty() && !key.fingerprints().contains(stated)) {
        log.error(
            "7.1.20",
            listing.get("fingerprint"),
            "the key at that URL is " + String.join(", ", key.fingerprints()),
            "publish the folder again");
      }
      return Optional.of(key);
    } catch (TxtException e) {
      findings.error(
          file, "7.1.20", e.findings().all().get(0).message(), "publish the folder again");
      return Optional.empty();
    }
  }

  private void checkHashes(Path file, byte[] content, boolean required) throws IOException {
    boolean any = false;
    for (var kind : new TreeMap<>(ProviderFiles.HASHES).entrySet()) {
      Path hashFile = ProviderFiles.beside(file, kind.getKey());
      if (Files.isRegularFile(hashFile)) {
        any = true;
        if (!ProviderFiles.statedHash(hashFile)
            .equals(ProviderFiles.hash(kind.getValue(), content))) {
          findings.error(
              file,
              "7.1.18",
              "it does not have the hash that " + hashFile.getFileName() + " starts with",
              PUBLISH);
        }
      }
    }
    if (required && !any) {
      findings.error(
          file,
          "7.1.18",
          "it has no hash file, such as " + file.getFileName() + ".sha512",
          PUBLISH);
    }
  }

  private void checkSignature(
      Path file, byte[] content, Optional<PgpPublicKeys> keys, boolean required, Instant now)
      throws IOException {
    Optional<Path> found =
        Stream.of(ProviderFiles.SIGNATURE, ".sig")
            .map(ending -> ProviderFiles.beside(file, ending))
            .filter(Files::isRegularFile)
            .findFirst();
    if (found.isEmpty()) {
      if (required) {
        findings.error(
            file,
            "7.1.19",
            "it has no signature, " + file.getFileName() + ProviderFiles.SIGNATURE,
            PUBLISH);
      }
      return;
    }
    String name = ProviderFiles.name(found.get());
    Findings verdict =
        keys.isEmpty()
            ? null
            : keys.get().checkDetached(content, ProviderFiles.read(found.get()), now);
    if (verdict == null || (hasKeyElsewhere && verdict.has("signature.other-key"))) {
      findings.add(
          file,
          Level.NOT_CHECKED,
          "7.1.19",
          name + " was not checked, as its key is not in this folder",
          "check it with GnuPG");
    } else {
      verdict
          .at(Level.ERROR)
          .forEach(fault -> findings.error(file, "7.1.19", name + ": " + fault.message(), PUBLISH));
    }
  }
}
