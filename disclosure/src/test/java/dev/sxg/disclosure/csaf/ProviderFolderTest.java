package dev.sxg.disclosure.csaf;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.provider.CsafFolderChecker;
import dev.sxg.disclosure.csaf.provider.CsafPublisher;
import dev.sxg.disclosure.csaf.provider.FolderReport;
import dev.sxg.disclosure.csaf.provider.Publication;
import dev.sxg.disclosure.txt.DetachedSigner;
import dev.sxg.disclosure.txt.TxtSigner;
import dev.sxg.testing.GnuPg;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProviderFolderTest {
  private static final Instant NOW = Instant.parse("2026-01-10T00:00:00Z");
  private static final String ONE = "white/2025/ex_2025_1.json";
  private static final String FEED = "white/csaf-feed-tlp-white.json";

  @TempDir static Path home;
  private static DetachedSigner signer;

  @TempDir Path folder;
  private Path sources;
  private Path site;
  private Path root;

  @BeforeAll
  static void makeKey() throws Exception {
    try (GnuPg gpg = new GnuPg(home)) {
      String key = gpg.generate("psirt", "ed25519", "cert", "never", "");
      gpg.addSubkey(key, "ed25519", "sign", "never");
      signer =
          TxtSigner.read(
                  new ByteArrayInputStream(gpg.output(2, "--export-secret-keys")),
                  () -> new char[0])
              .detached(NOW);
    }
  }

  @BeforeEach
  void publishThree() throws IOException {
    sources = Files.createDirectory(folder.resolve("sources"));
    site = folder.resolve("site");
    root = site.resolve(".well-known/csaf");
    advisory("one", "EX:2025_#1", "WHITE", "2025-12-31T23:00:00-05:00");
    advisory("two", "EX-2", "WHITE", "2026-01-01T01:00:00Z");
    advisory("three", "EX-3", "", "2026-01-02T00:00:00Z");
    Files.writeString(sources.resolve("package.json"), "{}");
    assertEquals(3, publish().advisories());
  }

  @Test
  void otherProgramsAcceptWhatIsPublished() throws Exception {
    try (GnuPg gpg = new GnuPg(Files.createDirectory(folder.resolve("gpg")))) {
      gpg.run(20, "--import", root.resolve("openpgp/" + signer.fingerprint() + ".asc").toString())
          .succeeded();
      gpg.run(20, "--verify", root.resolve(ONE + ".asc").toString(), root.resolve(ONE).toString())
          .succeeded();
      assertEquals("", gpg.run(20, "--list-secret-keys").out());
    }
    for (String kind : List.of("sha256", "sha512")) {
      Run.in(
              root.resolve(ONE).getParent(),
              Needs.program(kind + "sum"),
              "--check",
              "ex_2025_1.json." + kind)
          .succeeded();
    }
    String csaf = Files.readString(Samples.shared("schema/csaf_json_schema.json"));
    var schema =
        SchemaRegistry.withDefaultDialect(
                SpecificationVersion.DRAFT_2020_12,
                builder ->
                    builder
                        .schemaRegistryConfig(
                            SchemaRegistryConfig.builder().formatAssertionsEnabled(true).build())
                        .schemas(url -> url.endsWith("/csaf_json_schema.json") ? csaf : null))
            .getSchema(Samples.read(Samples.shared("schema/provider_json_schema.json")));
    assertEquals(List.of(), schema.validate(metadata()));
    assertNotEquals(List.of(), schema.validate(metadata().put("publisher", "x")));
    assertEquals("csaf_trusted_provider", metadata().path("role").asText());
    assertEquals(
        "\"2025/ex_2025_1.json\",\"2025-12-31T23:00:00-05:00\"\n\"2026/ex-2.json\",\"2026-01-01T01:00:00Z\"\n",
        Files.readString(root.resolve("white/changes.csv")));
    assertEquals(Set.of(), errors());
  }

  @Test
  void touchesOnlyWhatChangedAndKeepsWhatWasNotNamed() throws IOException {
    assertEquals(List.of(), publish().written());
    Path two = advisory("two", "EX-2", "WHITE", "2026-01-05T00:00:00Z");
    Publication again = publisher().publish(List.of(two), site, NOW.plusSeconds(60));
    assertEquals(
        List.of(
            "2026/ex-2.json",
            "2026/ex-2.json.asc",
            "2026/ex-2.json.sha256",
            "2026/ex-2.json.sha512",
            "changes.csv",
            "csaf-feed-tlp-white.json"),
        again.written().stream()
            .map(file -> root.resolve("white").relativize(file).toString())
            .toList());
    assertEquals(3, again.advisories());

    Files.delete(root.resolve(ONE));
    assertEquals(3, publisher().publish(List.of(two), site, NOW).removed().size());
    assertEquals(Set.of(), errors());
  }

  @Test
  void leavesRestrictedOnesOutUnlessTold() throws IOException {
    advisory("two", "EX-2", "AMBER", "2026-01-05T00:00:00Z");
    assertTrue(publish().findings().get(sources.resolve("two.json")).has("publish.restricted"));
    assertEquals("", Run.in(site, "grep", "-rli", "ex-2", ".").out());
    publisher().withRestricted().publish(List.of(sources), site, NOW);
    assertTrue(Files.exists(root.resolve("amber/2026/ex-2.json.asc")));
    assertEquals(Set.of(), errors());
    Files.copy(root.resolve("amber/2026/ex-2.json"), root.resolve("white/2026/ex-2.json"));
    assertTrue(errors().contains("white/2026/ex-2.json 7.1.5"));
  }

  @Test
  void neverRemovesARestrictedAdvisoryThatIsItsOwnSource() throws IOException {
    advisory("two", "EX-2", "AMBER", "2026-01-05T00:00:00Z");
    publisher().withRestricted().publish(List.of(sources), site, NOW);
    assertRefused("publish.restricted", root);
    assertTrue(Files.exists(root.resolve("amber/2026/ex-2.json")));

    publish();
    assertEquals("", Run.in(root, "find", "amber", "-type", "f").out());
    assertEquals(Set.of(), errors());
  }

  @Test
  void keepsWhatLiesBehindALinkedLabelAndKeepsModes() throws IOException {
    Path vault = Files.createDirectory(folder.resolve("vault"));
    Files.createSymbolicLink(root.resolve("red"), vault);
    CsafPublisher publisher = publisher().withRestricted();
    publisher.publish(List.of(advisory("a", "A", "RED", "2026-01-05T00:00:00Z")), site, NOW);
    Path index = vault.resolve("index.txt");
    var closed = PosixFilePermissions.fromString("rw-r-----");
    Files.setPosixFilePermissions(index, closed);
    publisher.publish(List.of(advisory("b", "B", "RED", "2026-01-05T00:00:00Z")), site, NOW);
    assertEquals("2026/b.json\n2026/a.json\n", Files.readString(index));
    assertEquals(closed, Files.getPosixFilePermissions(index));
  }

  @Test
  void aSlipInTheMetadataDoesNotResetItsChoices() throws IOException {
    edit("provider-metadata.json", text -> text.replace("true", "False"));
    assertRefused("7.1.7", sources);
  }

  @Test
  void anAdvisoryMayHaveTheMetadatasName() throws IOException {
    advisory("odd", "Provider-Metadata", "WHITE", "2026-01-05T00:00:00Z");
    assertEquals(4, publish().advisories());
    assertEquals(Set.of(), errors());
  }

  @Test
  void anotherYearIsNoOtherPathForARestrictedAdvisory() throws IOException {
    Path amber = advisory("amber", "EX-9", "AMBER", "2024-01-05T00:00:00Z");
    Files.move(root.resolve("white"), root.resolve("all"));
    Files.copy(amber, Files.createDirectory(root.resolve("all/2024")).resolve("ex-9.json"));
    assertTrue(errors().contains("all/2024/ex-9.json 7.1.5"));
  }

  @Test
  void aFileThatCannotBeReadIsNamedAndTheRestIsChecked() throws IOException {
    Path link = Files.createSymbolicLink(sources.resolve("gone.json"), folder.resolve("nowhere"));
    FolderReport report = CsafFolderChecker.of(CsafChecker.create()).check(sources, NOW);
    assertTrue(report.files().get(link).has(FolderReport.UNREADABLE));
    assertEquals(3, report.advisories());
    assertEquals(link.toString(), assertThrows(NoSuchFileException.class, this::publish).getFile());
  }

  @Test
  void changesNothingIfAnythingIsRefused() throws IOException {
    Path fine = advisory("four", "EX-4", "WHITE", "2026-01-05T00:00:00Z");
    assertRefused("csaf.structure", fine, advisory("bad", "EX-5", "BLUE", "2026-01-05T00:00:00Z"));
    assertRefused("json.syntax", fine, Files.writeString(folder.resolve("cut.json"), "{"));
    assertRefused("7.1.1", fine, Samples.file("draft.json"));
    assertRefused("7.1.2", fine, advisory("clash", "ex-2", "WHITE", "2026-01-05T00:00:00Z"));
    assertRefused("7.1.2", fine, advisory("twin", "EX-4", "WHITE", "2026-01-06T00:00:00Z"));
    assertRefused("publish.older", fine, advisory("old", "EX-2", "WHITE", "2026-01-01T00:00:00Z"));
    edit(ONE, text -> text + " ");
    assertRefused("7.1.18", fine);
  }

  @Test
  void withNoKeyLeavesNoStaleSignature() throws IOException {
    advisory("two", "EX-2", "WHITE", "2026-01-05T00:00:00Z");
    CsafPublisher.of("https://example.com", CsafChecker.create())
        .publish(List.of(sources), site, NOW);
    assertEquals("csaf_provider", metadata().path("role").asText());
    assertFalse(Files.exists(root.resolve("white/2026/ex-2.json.asc")));
    assertEquals(Set.of(), errors());
  }

  @Test
  void namesEachFault() throws IOException {
    assertFault(ONE, text -> text + "\n", ONE + " 7.1.18", ONE + " 7.1.19");
    String other = Files.readString(root.resolve("white/2026/ex-2.json.asc"));
    assertFault(ONE + ".asc", text -> other, ONE + " 7.1.19");
    assertFault(ONE + ".asc", text -> "junk", ONE + " 7.1.19");
    assertFault(ONE + ".sha512", text -> " " + text, ONE + " 7.1.18");
    assertFault("white/index.txt", text -> text + "2026/gone.json\n", "white/index.txt 7.1.12");
    assertFault("white/index.txt", text -> "", "white/index.txt 7.1.12");
    assertFault("white/index.txt", text -> "\uFEFF" + text.replace("\n", "\r\n"));
    assertFault(
        "white/changes.csv", text -> text.replace("T01", "T02"), "white/changes.csv 7.1.13");
    assertFault(
        "white/changes.csv",
        text -> text.replaceFirst("(.*\n)(.*\n)", "$2$1"),
        "white/changes.csv 7.1.13");
    assertFault(FEED, text -> text.replace("\"signature\"", "\"related\""), FEED + " 7.1.15");
    assertFault(
        FEED,
        text -> text.replace("2025/ex_2025_1", "2025/gone"),
        FEED + " 7.1.15",
        ONE + " 7.1.15");
    assertFault(
        "provider-metadata.json",
        text -> text.replace("\"2.0\"", "2"),
        "provider-metadata.json 7.1.7");
    assertFault(
        "provider-metadata.json",
        text -> text.replaceFirst("fingerprint\": \"", "$0AB"),
        "provider-metadata.json 7.1.20");

    Files.move(root.resolve(ONE), root.resolve("white/2026/EX.json"));
    assertTrue(
        errors()
            .containsAll(
                Stream.of("7.1.2", "7.1.11", "7.1.18", "7.1.19")
                    .map("white/2026/EX.json "::concat)
                    .toList()));
    Files.delete(root.resolve("provider-metadata.json"));
    assertEquals(Set.of("provider-metadata.json 7.1.7"), errors());
  }

  @Test
  void aPlainFolderIsJudgedByItsAdvisoriesAlone() throws IOException {
    Files.writeString(sources.resolve("cut.json"), "{");
    FolderReport report = CsafFolderChecker.of(CsafChecker.create()).check(sources, NOW);
    assertEquals(4, report.advisories());
    assertEquals(
        List.of(sources.resolve("cut.json")),
        report.files().keySet().stream()
            .filter(file -> !report.files().get(file).isValid())
            .toList());
  }

  private void assertFault(String name, UnaryOperator<String> change, String... expected)
      throws IOException {
    String before = Files.readString(root.resolve(name));
    edit(name, change);
    assertEquals(Set.of(expected), errors(), name);
    edit(name, text -> before);
  }

  private void assertRefused(String code, Path... files) throws IOException {
    Publication refused = publisher().publish(List.of(files), site, NOW);
    assertFalse(refused.isPublished());
    assertTrue(
        refused.findings().values().stream().anyMatch(findings -> findings.has(code)),
        refused.findings().toString());
    assertFalse(Files.exists(root.resolve("white/2026/ex-4.json")));
  }

  private void edit(String name, UnaryOperator<String> change) throws IOException {
    Files.writeString(root.resolve(name), change.apply(Files.readString(root.resolve(name))));
  }

  private Set<String> errors() throws IOException {
    Set<String> found = new HashSet<>();
    CsafFolderChecker.of(CsafChecker.create())
        .check(site, NOW)
        .files()
        .forEach(
            (file, findings) ->
                findings
                    .at(Level.ERROR)
                    .forEach(error -> found.add(root.relativize(file) + " " + error.code())));
    return found;
  }

  private Publication publish() throws IOException {
    Publication done =
        CsafPublisher.of("https://example.com/", CsafChecker.create())
            .withSigner(signer)
            .publish(List.of(sources), site, NOW);
    assertTrue(done.isPublished(), done.findings().toString());
    return done;
  }

  private static CsafPublisher publisher() {
    return CsafPublisher.of("https://example.com/.well-known/csaf/", CsafChecker.create())
        .withSigner(signer);
  }

  private ObjectNode metadata() {
    return Samples.read(root.resolve("provider-metadata.json"));
  }

  private Path advisory(String name, String id, String label, String date) throws IOException {
    ObjectNode advisory = Samples.minimal();
    advisory
        .withObject("/document/tracking")
        .put("id", id)
        .put("initial_release_date", date)
        .put("current_release_date", date);
    if (!label.isEmpty()) {
      advisory.withObject("/document/distribution/tlp").put("label", label);
    }
    return Files.writeString(sources.resolve(name + ".json"), advisory.toString());
  }
}
