package dev.sxg.disclosure.csaf.provider;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.JsonWriter;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.internal.Timestamp;
import dev.sxg.disclosure.txt.DetachedSigner;
import dev.sxg.disclosure.txt.PgpPublicKeys;
import dev.sxg.disclosure.txt.TxtException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Brings a provider's folder in line with a plan. Indexes come after the files that they name. */
final class ProviderWriter {
  private static final List<String> WRITTEN_HASHES = List.of(".sha256", ".sha512");
  private static final String KEYS = "openpgp";

  final Set<Path> written = ConcurrentHashMap.newKeySet();
  final Set<Path> removed = ConcurrentHashMap.newKeySet();

  private final Path root;
  private final ProviderListings listings;
  private final @Nullable DetachedSigner signer;
  private final Instant now;

  ProviderWriter(Path root, String baseUrl, @Nullable DetachedSigner signer, Instant now) {
    this.root = root;
    this.listings = new ProviderListings(root, baseUrl);
    this.signer = signer;
    this.now = now;
  }

  void write(PublishingPlan plan) throws IOException {
    PgpPublicKeys key = writeKey();
    Map<Path, AdvisoryFacts> fresh = new TreeMap<>();
    plan.fresh.forEach(advisory -> fresh.put(advisory.file(), advisory));
    AllCores.map(
        List.copyOf(fresh.keySet()),
        file -> writeAdvisory(Objects.requireNonNull(fresh.get(file)), key));
    for (Path file : plan.outdated) {
      remove(file);
    }
    List<AdvisoryFacts> all =
        plan.all().stream()
            .sorted(
                Comparator.comparing(AdvisoryFacts::updatedAt)
                    .reversed()
                    .thenComparing(AdvisoryFacts::place))
            .toList();
    List<String> labels = new ArrayList<>();
    for (String label : PublishingPlan.LABELS) {
      List<AdvisoryFacts> own = all.stream().filter(each -> each.label().equals(label)).toList();
      // Requirement 15 wants an open feed, and a reader's old link should not break.
      if (!own.isEmpty()
          || label.equals("WHITE")
          || (Files.exists(root.resolve(ProviderListings.feedPlace(label)))
              && (plan.allowsRestricted || !AdvisoryFacts.isRestricted(label)))) {
        labels.add(label);
        writeListings(label, own);
      } else {
        remove(folder(label).resolve(ProviderFiles.INDEX));
        remove(folder(label).resolve(ProviderFiles.CHANGES));
        remove(root.resolve(ProviderListings.feedPlace(label)));
      }
      removeOrphans(folder(label));
    }
    writeMetadata(all, labels);
  }

  private @Nullable PgpPublicKeys writeKey() throws IOException {
    if (signer == null) {
      return null;
    }
    byte[] armoured = signer.publicKey();
    put(root.resolve(KEYS).resolve(signer.fingerprint() + ProviderFiles.SIGNATURE), armoured);
    try {
      return PgpPublicKeys.read(new ByteArrayInputStream(armoured));
    } catch (TxtException e) {
      throw new IOException("the public key can't be exported: " + e.getMessage(), e);
    }
  }

  private Path writeAdvisory(AdvisoryFacts advisory, @Nullable PgpPublicKeys key)
      throws IOException {
    byte[] content = ProviderFiles.read(advisory.file());
    if (!ProviderFiles.hash("SHA-512", content).equals(advisory.sha512())) {
      throw new FileSystemException(
          advisory.file().toString(), null, "it changed after it was checked; publish again");
    }
    Path file = root.resolve(advisory.place());
    Path signature = ProviderFiles.beside(file, ProviderFiles.SIGNATURE);
    boolean signed = Files.exists(signature);
    if (signer == null || key == null) {
      // With no key to check it by, it is good for as long as the advisory is the same.
      if (signed && !(Files.exists(file) && Arrays.equals(content, ProviderFiles.read(file)))) {
        remove(signature);
      }
    } else if (!signed
        || !key.checkDetached(content, ProviderFiles.read(signature), now).isValid()) {
      try {
        put(signature, signer.sign(content));
      } catch (TxtException e) {
        throw new IOException(e.getMessage(), e);
      }
    }
    put(file, content);
    for (var kind : ProviderFiles.HASHES.entrySet()) {
      Path hashFile = ProviderFiles.beside(file, kind.getKey());
      if (WRITTEN_HASHES.contains(kind.getKey()) || Files.exists(hashFile)) {
        put(
            hashFile,
            (ProviderFiles.hash(kind.getValue(), content) + "  " + advisory.fileName() + "\n")
                .getBytes(UTF_8));
      }
    }
    return file;
  }

  private void writeListings(String label, List<AdvisoryFacts> advisories) throws IOException {
    Path folder = folder(label);
    put(folder.resolve(ProviderFiles.INDEX), ProviderListings.index(advisories).getBytes(UTF_8));
    put(
        folder.resolve(ProviderFiles.CHANGES),
        ProviderListings.changes(advisories).getBytes(UTF_8));
    putDated(
        root.resolve(ProviderListings.feedPlace(label)),
        "/feed/updated",
        time -> listings.feed(label, advisories, time));
  }

  private Path folder(String label) {
    return root.resolve(label.toLowerCase(Locale.ROOT));
  }

  /** Removes the hashes and the signature of each advisory that has been deleted. */
  private void removeOrphans(Path folder) throws IOException {
    for (Path file : Files.isDirectory(folder) ? ProviderFiles.below(folder) : List.<Path>of()) {
      String advisory =
          ProviderFiles.name(file).replaceFirst("(?<=\\.json)\\.(asc|sha[0-9-]+)$", "");
      if (!Files.exists(file.resolveSibling(advisory), LinkOption.NOFOLLOW_LINKS)) {
        remove(file);
      }
    }
  }

  private void writeMetadata(List<AdvisoryFacts> all, List<String> labels) throws IOException {
    Path file = root.resolve(ProviderFiles.METADATA);
    JsonNode before = stored(file);
    List<String> keys = new ArrayList<>();
    for (Path key :
        Files.isDirectory(root.resolve(KEYS))
            ? ProviderFiles.below(root.resolve(KEYS))
            : List.<Path>of()) {
      if (ProviderFiles.name(key).matches("\\p{XDigit}{40,64}\\.asc")) {
        keys.add(KEYS + "/" + key.getFileName());
      }
    }
    boolean trusted =
        !keys.isEmpty()
            && all.stream()
                .allMatch(
                    each -> Files.exists(root.resolve(each.place() + ProviderFiles.SIGNATURE)));
    JsonNode publisher = all.isEmpty() ? before.path("publisher") : all.get(0).publisher();
    putDated(
        file,
        "/last_updated",
        time -> listings.metadata(before, publisher, labels, keys, trusted, time));
  }

  /** Writes a document under the present time, unless only its time would change. */
  private void putDated(Path file, String timePointer, Function<String, JsonNode> document)
      throws IOException {
    JsonNode before = stored(file);
    String then = before.at(timePointer).asText();
    if (Timestamp.parse(then).isEmpty() || !document.apply(then).equals(before)) {
      ByteArrayOutputStream json = new ByteArrayOutputStream();
      JsonWriter.write(document.apply(now.truncatedTo(ChronoUnit.SECONDS).toString()), json);
      put(file, json.toByteArray());
    }
  }

  private static JsonNode stored(Path file) throws IOException {
    Optional<Value> root =
        Files.exists(file)
            ? ProviderFiles.json(ProviderFiles.read(file), new FindingLog())
            : Optional.empty();
    return root.map(Value::json).orElse(MissingNode.getInstance());
  }

  private void put(Path file, byte[] content) throws IOException {
    if (ProviderFiles.write(file, content)) {
      written.add(file);
    }
  }

  private void remove(Path file) throws IOException {
    if (Files.deleteIfExists(file)) {
      removed.add(file);
    }
  }
}
