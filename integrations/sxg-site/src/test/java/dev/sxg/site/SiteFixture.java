package dev.sxg.site;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Expect;
import dev.sxg.core.ValidityData;
import dev.sxg.core.VerifiedExchange;
import dev.sxg.core.Verifier;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** A working folder with sources in site/, their exchanges in out/, and a clock that tests move. */
final class SiteFixture {
  static final String URL = "https://example.org/";
  static final Instant START = Instant.parse("2030-03-01T12:00:00Z");

  /** A call's effect on the files. */
  @FunctionalInterface
  interface Step {
    void run() throws IOException;
  }

  final Path home;
  final Path source;
  final Path out;
  final List<String> warnings = new CopyOnWriteArrayList<>();
  Instant now = START;

  SiteFixture(Path home) {
    this.home = home;
    this.source = home.resolve("site");
    this.out = home.resolve("out");
  }

  SiteFixture put(String name, String text) throws IOException {
    return put(name, text.getBytes(UTF_8));
  }

  SiteFixture put(String name, byte[] bytes) throws IOException {
    Path file = source.resolve(name);
    Files.createDirectories(file.getParent());
    Files.write(file, bytes);
    return this;
  }

  void pass(Duration time) {
    now = now.plus(time);
  }

  SiteSigner.Builder builder() throws IOException {
    InstantSource clock = InstantSource.fixed(now);
    DevCa ca = DevCa.open(home.resolve(".sxg-dev"), clock);
    DevCa.Identity who = ca.issue("example.org");
    return SiteSigner.builder()
        .key(who.key(), who.chain())
        .responder(ca.responder())
        .clock(clock)
        .listener(
            new SigningListener() {
              @Override
              public void warn(String message) {
                warnings.add(message);
              }
            })
        .url(URL);
  }

  SiteChanges sign() throws IOException {
    return sign(builder());
  }

  SiteChanges sign(SiteSigner.Builder builder) throws IOException {
    return unrefused(builder.build().sign(source, out));
  }

  SiteChanges trySign() throws IOException {
    return trySign(builder());
  }

  SiteChanges trySign(SiteSigner.Builder builder) throws IOException {
    return builder.build().sign(source, out);
  }

  SiteChanges renew() throws IOException {
    return renew(builder());
  }

  SiteChanges renew(SiteSigner.Builder builder) throws IOException {
    return unrefused(builder.build().renew(out));
  }

  SiteChanges tryRenew() throws IOException {
    return builder().build().renew(out);
  }

  void withdraw(String resource) throws IOException {
    SiteSigner.withdraw(out, resource, new SigningListener() {});
  }

  void signFile(SiteSigner.Builder builder, String name, Path output) throws IOException {
    builder.build().signFile(source.resolve(name), name, output);
  }

  SiteVerifier siteVerifier() throws IOException {
    return SiteVerifier.of(verifier());
  }

  void assertWarned(String words) {
    assertTrue(warnings.stream().anyMatch(each -> each.contains(words)), warnings::toString);
  }

  static void assertRefused(SiteChanges changes, Reason reason) {
    assertTrue(
        changes.files().stream()
            .flatMap(file -> file.problem().stream())
            .anyMatch(problem -> problem instanceof SxgException e && e.reason().equals(reason)),
        changes.files()::toString);
  }

  static void assertRefused(Step step, Reason reason) {
    assertEquals(reason, assertThrows(SxgException.class, step::run).reason());
  }

  /** Looks in the entries, each of which reads as {@code ACTION name cause}. */
  static void assertSays(SiteChanges changes, String words) {
    assertTrue(changes.files().toString().contains(words), changes.files()::toString);
  }

  static void assertCounts(SiteChanges changes, SiteChanges.Action action, int count) {
    assertEquals(count, changes.count(action), changes.files()::toString);
  }

  private static SiteChanges unrefused(SiteChanges changes) {
    assertTrue(changes.count(SiteChanges.Action.REFUSED) == 0, changes.files()::toString);
    return changes;
  }

  Path exchange(String name) {
    return out.resolve(name + ".sxg");
  }

  ExchangeHead head(String name) throws IOException {
    return ExchangeHead.read(exchange(name));
  }

  ValidityData validity(ExchangeHead head) throws IOException {
    return SignedFolder.open(out).validity().load(head.signatures().get(0).validityUrl());
  }

  /** Returns the sources' paths of all exchanges. */
  Set<String> names() throws IOException {
    Set<String> names = new TreeSet<>();
    for (Path file : SignedFolder.open(out).exchanges()) {
      names.add(out.relativize(file).toString().replaceFirst("\\.sxg$", ""));
    }
    return names;
  }

  Verifier verifier() throws IOException {
    Verifier.Builder builder =
        Verifier.builder(DevCa.readTrust(home.resolve(".sxg-dev"))).clock(InstantSource.fixed(now));
    return (Files.exists(out) ? builder.chains(SignedFolder.open(out).chains()) : builder).build();
  }

  Report verify(Path file) throws IOException {
    return verifier().verify(Files.readAllBytes(file), Expect.anyUrl());
  }

  /** Returns a payload, which must verify in full. */
  static byte[] payload(Verifier verifier, Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file);
        VerifiedExchange exchange = verifier.open(in, Expect.anyUrl())) {
      return exchange.body().readAllBytes();
    }
  }

  String text(String name) throws IOException {
    return new String(payload(verifier(), exchange(name)), UTF_8);
  }

  /** Returns the files under out/ that a step made, replaced or deleted. */
  Set<String> touchedBy(Step step) throws IOException {
    return touchedBy(out, step);
  }

  static Set<String> touchedBy(Path folder, Step step) throws IOException {
    Map<String, List<Object>> before = stamps(folder);
    step.run();
    Map<String, List<Object>> after = stamps(folder);
    Set<String> names = new TreeSet<>(before.keySet());
    names.addAll(after.keySet());
    names.removeIf(name -> before.containsKey(name) && before.get(name).equals(after.get(name)));
    return names;
  }

  Set<String> exchangesTouchedBy(Step step) throws IOException {
    Set<String> names = touchedBy(step);
    names.removeIf(name -> !name.endsWith(".sxg"));
    return names;
  }

  static void flipByte(Path file, int fromEnd) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length - fromEnd] ^= 1;
    Files.write(file, bytes);
  }

  private static Map<String, List<Object>> stamps(Path folder) throws IOException {
    Map<String, List<Object>> stamps = new TreeMap<>();
    if (Files.exists(folder)) {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          BasicFileAttributes it = Files.readAttributes(file, BasicFileAttributes.class);
          stamps.put(
              folder.relativize(file).toString(), List.of(it.fileKey(), it.lastModifiedTime()));
        }
      }
    }
    return stamps;
  }
}
