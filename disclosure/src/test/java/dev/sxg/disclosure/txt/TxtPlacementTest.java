package dev.sxg.disclosure.txt;

import static dev.sxg.disclosure.txt.Samples.CANARY;
import static dev.sxg.disclosure.txt.Samples.MINIMAL;
import static dev.sxg.disclosure.txt.Samples.NOW;
import static dev.sxg.disclosure.txt.Samples.PLACED;
import static dev.sxg.disclosure.txt.Samples.SECURITY;
import static dev.sxg.disclosure.txt.Samples.URL;
import static dev.sxg.disclosure.txt.Samples.bytes;
import static dev.sxg.disclosure.txt.Samples.codes;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.disclosure.txt.TxtFetcher.Response;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TxtPlacementTest {
  private static final String LEGACY = "https://example.org/security.txt";

  private final Map<String, Response> web = new HashMap<>();
  private final List<String> asked = new ArrayList<>();
  @TempDir Path root;

  private void serve(String url, String text) {
    web.put(url, new Response(200, TxtKind.MEDIA_TYPE, null, bytes(text)));
  }

  private void redirect(String from, String to) {
    web.put(from, new Response(302, null, to, new byte[0]));
  }

  private TxtReport fetch(String url) {
    TxtFetcher fetcher =
        uri -> {
          asked.add(uri.toString());
          return web.getOrDefault(uri.toString(), new Response(404, null, null, new byte[0]));
        };
    return SECURITY.checkUrl(URI.create(url), fetcher, NOW);
  }

  @ParameterizedTest
  @CsvSource({
    "HTTPS://EXAMPLE.org:443/%2Ewell-known/x/../security.txt#top, true, ''",
    "https://www.example.org/.well-known/security.txt, false, canonical.mismatch",
    "https://example.org:8443/.well-known/security.txt, false, canonical.mismatch",
    "https://example.org/.well-known/security.txt?x, false, canonical.mismatch",
    "https://example.org/.well-known%2Fsecurity.txt, false, canonical.mismatch ~location.not-well-known",
    "https://example.org/.well-known/Security.txt, false, canonical.mismatch ~location.not-well-known",
    "http://example.org/.well-known/security.txt, false, location.not-https",
  })
  void canonicalIsComparedWithTheUrl(String url, boolean allowed, String expected) {
    TxtReport report = SECURITY.check(bytes(PLACED), NOW, url);
    assertEquals(expected, codes(report));
    assertEquals(allowed, report.allowsUrl(url));
    assertEquals(List.of(URL), report.canonical());
    assertTrue(Samples.check(MINIMAL).allowsUrl(url));
  }

  @Test
  void aCanaryAtAnUnlistedUrlOnlyWarns() {
    byte[] file = bytes("Canonical: https://a/.well-known/canary.txt\n" + CANARY);
    TxtChecker checker = TxtChecker.of(TxtKind.CANARY);
    assertEquals(
        "~canonical.mismatch", codes(checker.check(file, NOW, "https://b/.well-known/canary.txt")));
  }

  @ParameterizedTest
  @CsvSource({
    "200, 'Text/Plain ; Charset=\"UTF-8\"', ''",
    "200, text/plain, http.charset",
    "200, text/plain; charset=iso-8859-1, http.charset",
    "200, text/html; charset=utf-8, http.media-type",
    "200, , http.media-type",
    "404, , file.missing",
    "410, , file.missing",
    "403, , http.status",
    "206, , http.status",
    "301, , redirect.invalid",
    "429, , ?http.unreachable",
    "500, , ?http.unreachable",
  })
  void responses(int status, String type, String expected) {
    web.put(URL, new Response(status, type, null, bytes(PLACED)));
    TxtReport report = fetch(URL);
    assertEquals(expected, codes(report));
    assertEquals(expected.isEmpty(), report.isValid());
    assertEquals(expected.startsWith("?"), report.isUndetermined());
  }

  @Test
  void aWebPageIsOneFinding() {
    web.put(URL, new Response(200, "text/html", null, bytes("<!doctype html>")));
    assertEquals("file.html", codes(fetch(URL)));
  }

  @Test
  void aSiteStandsForItsWellKnownFile() {
    serve(LEGACY, "<html>");
    assertEquals("file.missing", codes(fetch("https://example.org")));
    serve(LEGACY, MINIMAL);
    assertEquals("location.not-well-known", codes(fetch("https://example.org/")));
    assertEquals("~location.not-well-known", codes(fetch(LEGACY)));
    serve(URL, PLACED);
    assertEquals("", codes(fetch("https://example.org")));
    serve("https://example.org/docs/security.txt", MINIMAL);
    assertEquals("location.not-well-known", codes(fetch("https://example.org/docs/security.txt")));
  }

  @Test
  void redirectsAreRecorded() {
    serve(URL, PLACED);
    redirect(LEGACY, "/.well-known/security.txt");
    assertEquals("", codes(fetch(LEGACY)));
    assertTrue(fetch(LEGACY).findings().has("redirect.followed"));
    redirect("https://other.example/.well-known/security.txt", URL);
    assertEquals("~redirect.other-host", codes(fetch("https://other.example")));
  }

  @ParameterizedTest
  @CsvSource({
    "http://example.org/s.txt, location.not-https",
    "file:///s.txt, redirect.invalid",
    "https://a b/, redirect.invalid"
  })
  void unsafeRedirectsAreNotFollowed(String target, String expected) {
    redirect(URL, target);
    assertEquals(expected, codes(fetch(URL)));
    assertEquals(List.of(URL), asked);
  }

  @Test
  void fiveRedirectsAreFollowed() {
    for (int i = 0; i < 6; i++) {
      redirect(URL + "?" + i, "?" + (i + 1));
    }
    serve(URL + "?6", MINIMAL);
    assertEquals("", codes(fetch(URL + "?1")));
    assertEquals("limit.redirects", codes(fetch(URL + "?0")));
  }

  @Test
  void plainHttpIsAnErrorButTheFileIsStillRead() {
    serve("http://example.org/.well-known/security.txt", Samples.CONTACT);
    assertEquals("location.not-https expires.missing", codes(fetch("http://example.org")));
    assertThrows(IllegalArgumentException.class, () -> fetch("ftp://example.org/"));
  }

  @Test
  void noAnswerIsNotValid() {
    TxtFetcher down =
        url -> {
          throw new IOException("refused");
        };
    TxtReport report = SECURITY.checkUrl(URI.create(URL), down, NOW);
    assertTrue(report.isUndetermined());
    assertFalse(report.isValid());
  }

  private void write(String name, String text) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    Files.writeString(root.resolve(name), text);
  }

  private List<String> folder(TxtKind kind, String name) throws IOException {
    Path real = root.toRealPath();
    return TxtChecker.of(kind).checkFolder(real.resolve(name), NOW).entrySet().stream()
        .map(entry -> (real.relativize(entry.getKey()) + " " + codes(entry.getValue())).strip())
        .toList();
  }

  @Test
  void aCanaryCoversItsFolderAndThoseBelowOnly() throws IOException {
    write("a/canary.txt", CANARY);
    write("a/b/canary.txt", MINIMAL);
    write("a/b/c/file", "");
    write("a/d/file", "");
    write("sibling/file", "");
    String inner = "a/b/canary.txt expires.format";
    assertEquals(List.of("a/canary.txt"), folder(TxtKind.CANARY, "a/d"));
    assertEquals(List.of(inner), folder(TxtKind.CANARY, "a/b/c"));
    assertEquals(List.of("a/canary.txt", inner), folder(TxtKind.CANARY, "a"));
    assertEquals(List.of("sibling file.missing"), folder(TxtKind.CANARY, "sibling"));
    assertEquals(List.of("file.missing", inner, "a/canary.txt"), folder(TxtKind.CANARY, ""));
    write("sibling/.well-known/canary.txt", CANARY);
    assertEquals(List.of("sibling/.well-known/canary.txt"), folder(TxtKind.CANARY, "sibling"));
  }

  @Test
  void aSecurityTxtIsSoughtWhereASiteServesIt() throws IOException {
    String file = ".well-known/security.txt";
    write("security.txt", MINIMAL);
    write("sub/file", "");
    assertEquals(List.of("sub file.missing"), folder(TxtKind.SECURITY, "sub"));
    assertEquals(List.of("security.txt ~location.not-well-known"), folder(TxtKind.SECURITY, ""));
    write(file, MINIMAL);
    assertEquals(List.of(file), folder(TxtKind.SECURITY, ""));
    assertEquals(List.of(file), folder(TxtKind.SECURITY, ".well-known"));
    write(file, PLACED);
    assertEquals(List.of(file + " ~location.shadowed"), folder(TxtKind.SECURITY, ""));
  }

  @ParameterizedTest
  @CsvSource({
    "example.org/.well-known/security.txt, uri.no-scheme",
    "'', field.empty",
    "https://example.org/.well-known/security.txt # ours, uri.invalid"
  })
  void aBrokenCanonicalIsNotAMismatchToo(String value, String expected) {
    byte[] file = bytes("Canonical: " + value + "\n" + MINIMAL);
    assertEquals(expected, codes(SECURITY.check(file, NOW, URL)));
  }
}
