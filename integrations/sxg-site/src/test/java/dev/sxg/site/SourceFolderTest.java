package dev.sxg.site;

import static dev.sxg.site.SiteChanges.Action.REFUSED;
import static dev.sxg.site.SiteFixture.assertCounts;
import static dev.sxg.site.SiteFixture.assertRefused;
import static dev.sxg.site.SiteFixture.assertSays;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.Keys;
import dev.sxg.core.Verifier;
import dev.sxg.site.internal.source.SiteReasons;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SourceFolderTest {
  @TempDir Path home;
  private SiteFixture site;

  @BeforeEach
  void oneFile() throws IOException {
    site = new SiteFixture(home).put("index.html", "<p>Home");
  }

  @ParameterizedTest
  @ValueSource(strings = {"https://example.org/docs", "https://EXAMPLE.org:443/docs/"})
  void namesBecomeTheUrlsThatABrowserAsksFor(String url) throws IOException {
    Map<String, String> paths =
        Map.of(
            "a b#c?d.txt",
            "a%20b%23c%3Fd.txt",
            "100%25.txt",
            "100%2525.txt",
            "x\\y+z&=.txt",
            "x%5Cy+z&=.txt",
            "a/index.html",
            "a/",
            "index.html",
            "",
            "myindex.html",
            "myindex.html");
    for (String name : paths.keySet()) {
      site.put(name, name);
    }
    site.sign(site.builder().url(url));
    for (Map.Entry<String, String> path : paths.entrySet()) {
      assertEquals("https://example.org/docs/" + path.getValue(), site.head(path.getKey()).url());
      assertEquals(path.getKey(), site.text(path.getKey()));
    }
  }

  @Test
  void cleanUrlsDropTheExtensionAndRefuseTwoFilesForOneUrl() throws IOException {
    site.put("about.html", "a").put("faq.html", "b").put("faq", "c");
    assertRefused(site.trySign(site.builder().cleanUrls(true)), SiteReasons.SAME_URL);
    assertEquals(Set.of("about.html", "index.html"), site.names());
    assertEquals(SiteFixture.URL + "about", site.head("about.html").url());
    assertEquals(SiteFixture.URL, site.head("index.html").url());
  }

  @Test
  void refusesAFileWhoseExchangeWouldBeAFolder() throws IOException {
    site.put("a", "file").put("a.sxg/b.txt", "inside");
    assertRefused(site.trySign(), SiteReasons.SAME_OUTPUT);
    assertEquals(Set.of("a.sxg/b.txt", "index.html"), site.names());
  }

  @Test
  void skipsAndNamesWhatMustNotBePublished() throws IOException {
    site.put(".env", "s")
        .put(".git/config", "s")
        .put(".well-known/ok.txt", "ok")
        .put("v2/p.txt", "p");
    site.put(".well-known/sxg/validity/x", "forged");
    Keys.write(Keys.generateP256(), site.source.resolve("logo.png"));
    site.put(
        "notes.txt", "words\n".repeat(5000) + Files.readString(site.source.resolve("logo.png")));
    Files.writeString(home.resolve("outside.txt"), "s");
    Map<String, String> links =
        Map.of(
            "away",
            "../outside.txt",
            "env",
            ".env",
            "v2/up",
            "..",
            "self",
            "self",
            "latest",
            "v2",
            "home.html",
            "index.html");
    for (Map.Entry<String, String> link : links.entrySet()) {
      Files.createSymbolicLink(site.source.resolve(link.getKey()), Path.of(link.getValue()));
    }
    Run.in(site.source, Needs.program("mkfifo"), "pipe").succeeded();

    SiteChanges run = site.sign();
    assertEquals(
        Set.of(".well-known/ok.txt", "home.html", "index.html", "latest/p.txt", "v2/p.txt"),
        site.names());
    for (String name :
        List.of(
            ".env",
            ".git",
            ".well-known/sxg",
            "logo.png",
            "notes.txt",
            "away",
            "env",
            "v2/up",
            "self",
            "pipe")) {
      assertSays(run, "SKIPPED " + name + " ");
    }
  }

  @Test
  void aKeyIsFoundInAnyFormAndFarIntoAFile() throws IOException {
    KeyPair pair = Keys.generateP256();
    Keys.write(pair, home.resolve("k.pem"));
    String pem = Files.readString(home.resolve("k.pem"));
    String far = "words ".repeat(500);
    site.put("der", pair.getPrivate().getEncoded());
    site.put("wrapped", Base64.getEncoder().encode(pem.getBytes(UTF_8)));
    site.put("wide", (far + pem).getBytes(UTF_16));
    site.put("age", far + "AGE-SECRET-KEY-1" + "Q".repeat(58));
    site.put("jwk", far + "{\"kty\": \"EC\", \"d\": \"" + "a".repeat(43) + "\"}");
    site.put("about", "A key's file starts with -----BEGIN PRIVATE KEY-----.").sign();
    assertEquals(Set.of("about", "index.html"), site.names());
  }

  @Test
  void followedLinksLeaveTheFolderButKeepEveryOtherGuard() throws IOException {
    Files.createDirectories(home.resolve("lib/.git"));
    for (String name : List.of("lib/a.js", "lib/.git/config", "lib/pass", "b.js")) {
      Files.writeString(home.resolve(name), name);
    }
    SiteChanges first = site.sign();
    assertCounts(first, REFUSED, 0);
    for (String target : List.of("lib", "lib/.git/config", "b.js", "out")) {
      Files.createSymbolicLink(
          site.source.resolve(Path.of(target).getFileName()), home.resolve(target));
    }
    Files.createSymbolicLink(site.source.resolve("above"), home);
    assertEquals(
        5,
        site.sign().files().stream()
            .filter(file -> file.skipReason().equals(Optional.of(SigningReasons.LINK_LEAVES)))
            .count());

    SiteChanges run = site.sign(site.builder().followLinks(true).secret(home.resolve("lib/pass")));
    assertEquals(Set.of("index.html", "b.js", "lib/a.js"), site.names());
    assertEquals("lib/a.js", site.text("lib/a.js"));
    assertSays(run, "above a link that leads in a loop");
    assertSays(run, "config a link to a name that starts with a dot");
    assertSays(run, "lib/pass it holds the signing key");
    assertSays(run, "out it is the output");
  }

  @Test
  void linksToFoldersOfLinksAreFollowedOnlySoFar() throws IOException {
    for (int i = 0; i < 4; i++) {
      Files.createDirectories(site.source.resolve("d" + i));
      Files.createSymbolicLink(site.source.resolve("d" + i + "/n"), Path.of("../d" + (i + 1)));
    }
    assertSays(site.put("d4/f.txt", "f").sign(), "SKIPPED d0/n/n/n/n ");
    assertTrue(site.names().contains("d1/n/n/n/f.txt"));
  }

  @Test
  void pythonDocumentationComesBackByteForByte() throws IOException {
    Path html = Needs.file(Path.of("/usr/share/doc/python3-doc/html")).toRealPath();
    SiteChanges run = site.builder().build().sign(html, site.out);
    assertCounts(run, REFUSED, 0);
    assertSays(run, "a link that leaves the folder");
    Set<String> sources = new TreeSet<>();
    try (Stream<Path> files = Files.walk(html)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (file.toRealPath().startsWith(html) && !file.getFileName().toString().startsWith(".")) {
          sources.add(html.relativize(file).toString());
        }
      }
    }
    assertTrue(sources.size() > 900);
    Map<String, String> exchanges = new TreeMap<>();
    sources.forEach(name -> exchanges.put(name, name));
    run.files().forEach(file -> file.aliasOf().ifPresent(own -> exchanges.put(file.name(), own)));
    assertTrue(exchanges.size() > sources.size());
    assertEquals(exchanges.keySet(), site.names());
    Verifier verifier = site.verifier();
    for (String name : exchanges.keySet()) {
      assertArrayEquals(
          Files.readAllBytes(html.resolve(exchanges.get(name))),
          SiteFixture.payload(verifier, site.exchange(name)),
          name);
    }
  }

  @Test
  void foldersAreCheckedWithoutAKey() throws IOException {
    SiteSigner.Builder builder = SiteSigner.builder();
    builder.checkFolders(site.source, site.out);
    builder.exclude("*.html");
    String message =
        String.valueOf(
            assertThrows(
                    IllegalArgumentException.class,
                    () -> builder.checkFolders(site.source, site.out))
                .getMessage());
    assertTrue(message.contains("no file to sign"), message);
  }
}
