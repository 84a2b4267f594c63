package dev.sxg.cli.serve;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.cli.Cli;
import dev.sxg.core.ExchangeHead;
import dev.sxg.testing.Apache;
import dev.sxg.testing.Caddy;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Nginx;
import dev.sxg.testing.Run;
import dev.sxg.testing.WebServer;
import dev.sxg.testing.Wire;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import mockwebserver3.Dispatcher;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import mockwebserver3.RecordedRequest;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ServeCommandTest {
  private static final String SITE = "https://example.org/docs/";
  private static final String HEAD = "<!doctype html><link rel=icon href='data:,'>";
  private static final String ARRIVED =
      "location.protocol != 'http:' && location.protocol != 'about:'";
  private static final String SEEN =
      "[location.href, document.title, getComputedStyle(document.body).color].join(' ')";

  @TempDir Path folder;

  @BeforeEach
  void writeASite() throws IOException {
    Path site = Files.createDirectory(folder.resolve("site"));
    String style = "<link rel=stylesheet href=style.css>";
    Files.writeString(
        site.resolve("index.html"), HEAD + style + "<title>Home</title><a href=next.html>Next</a>");
    Files.writeString(site.resolve("next.html"), HEAD + style + "<title>Next</title><p>Next");
    Files.writeString(site.resolve("style.css"), "body { color: rgb(0, 128, 0) }");
  }

  @Test
  void aDevelopmentSiteVerifiesByUrl() throws Exception {
    sign();
    try (RunningServe serving = new RunningServe(folder, "out")) {
      assertTrue(serving.url().matches("http://127\\.0\\.0\\.1:[1-9]\\d*/docs/"), serving.url());
      sxg("verify", serving.url() + "index.html.sxg", "--dev", "--url", SITE).succeeded();
      sxg("verify", serving.url() + "style.css", "--dev").succeeded();
    }
    try (RunningServe serving = new RunningServe(folder, "out", "--no-inline-chain")) {
      try (InputStream served = URI.create(serving.url() + "index.html.sxg").toURL().openStream()) {
        assertArrayEquals(
            Files.readAllBytes(folder.resolve("out/index.html.sxg")), served.readAllBytes());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"--nginx", "--caddy", "--apache"})
  void thePrintedConfigurationWorksInItsServer(String flag) throws Exception {
    // Apache's workers give up root.
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    sign("--clean-urls");
    String config = sxg("serve", "out", flag, "--plain", "site").succeeded().out();
    IntFunction<String> site = port -> config.replace(":8080", ":" + port);
    try (WebServer server =
        switch (flag) {
          case "--nginx" -> Nginx.start(folder, site);
          case "--caddy" -> Caddy.start(folder, site);
          default -> Apache.start(folder, site);
        }) {
      Map<String, String> signedFor =
          Map.of("", "", "next", "next", "next.html.sxg", "next", "style.css", "style.css");
      signedFor.forEach(
          (path, signed) ->
              sxg(
                      "verify",
                      server.url("/docs/" + path),
                      "--dev",
                      "--chain",
                      ".sxg-dev/cert.cbor",
                      "--url",
                      SITE + signed)
                  .succeeded());
      for (String outside : List.of("/next", "/style.css")) {
        assertEquals(404, Wire.get(server.port(), outside).status(), outside);
      }
      assertFalse(server.log().contains("error"), server.log());
    }
  }

  @Test
  void explainsWhatItCannotDo() throws IOException {
    try (ServerSocket busy = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      assertExplains("the port is in use", "site", "--listen", "127.0.0.1:" + busy.getLocalPort());
    }
    assertExplains("none: no such file", "none");
    assertExplains("a folder is needed", "site/style.css");
    assertExplains("no exchange to serve", "site", "--nginx");
    assertExplains("no exchange to show", "site", "--chromium");
    assertExplains("none is no folder", "site", "--nginx", "--plain", "none");
    assertExplains("can't choose a port", "site", "--nginx", "--listen", "0");
    assertExplains("only one of", "site", "--caddy", "--apache");
    assertExplains("drop --chromium", "site", "--nginx", "--chromium");
    assertExplains("--plain is for --nginx", "site", "--plain", "site");
  }

  @Test
  void chromiumShowsThePublishersUrlAndFollowsLinks() throws Exception {
    sign();
    try (RunningServe serving = new RunningServe(folder, "out", "--chromium");
        Chromium chromium = new Chromium(folder, serving.nextLine())) {
      assertEquals(SITE + " Home rgb(0, 128, 0)", chromium.when(ARRIVED, SEEN));
      chromium.when("true", "document.links[0].click()");
      assertEquals(
          SITE + "next.html Next rgb(0, 128, 0)",
          chromium.when("location.pathname != '/docs/'", SEEN));
    }
  }

  @Test
  void thePreviewGivesAnExchangeForALinkToAnIndexFile() throws Exception {
    Files.writeString(
        folder.resolve("site/index.html"), HEAD + "<a href=tutorial/index.html>Next</a>");
    Files.writeString(
        Files.createDirectory(folder.resolve("site/tutorial")).resolve("index.html"), HEAD);
    sign();
    try (RunningServe serving = new RunningServe(folder, "out", "--chromium")) {
      String port = serving.nextLine().replaceFirst(".* 127\\.0\\.0\\.1:(\\d+)'.*", "$1");
      Run.in(
              folder,
              Needs.program("curl"),
              "-fsk",
              "--noproxy",
              "*",
              "-H",
              "Sec-Fetch-Dest: document",
              "-o",
              "got",
              "https://127.0.0.1:" + port + "/docs/tutorial/index.html")
          .succeeded();
      assertEquals(SITE + "tutorial/index.html", ExchangeHead.read(folder.resolve("got")).url());
    }
  }

  @Test
  void chromiumShowsARefusedExchangeAsAnError() throws Exception {
    sign();
    Path page = folder.resolve("out/index.html.sxg");
    Files.writeString(
        page, Files.readString(page, ISO_8859_1).replace("validity/", "validitx/"), ISO_8859_1);
    try (RunningServe serving = new RunningServe(folder, "out", "--chromium");
        Chromium chromium = new Chromium(folder, serving.nextLine())) {
      assertEquals("chrome-error:", chromium.when(ARRIVED, "location.protocol"));
    }
  }

  @Test
  void chromiumTakesTheStyleSheetFromItsExchange() throws Exception {
    sign();
    List<String> asked = new CopyOnWriteArrayList<>();
    assertEquals(SITE + " Home rgb(0, 128, 0)", showWithARedOrigin(asked));
    assertEquals(List.of(), asked);
  }

  @Test
  void withoutPreloadsItAsksTheOrigin() throws Exception {
    sign("--no-preloads");
    List<String> asked = new CopyOnWriteArrayList<>();
    assertEquals(SITE + " Home rgb(255, 0, 0)", showWithARedOrigin(asked));
    assertEquals(List.of("/docs/style.css"), asked);
  }

  /** Runs the printed line with the stand-in origin swapped for one that answers differently. */
  private String showWithARedOrigin(List<String> asked) throws Exception {
    HeldCertificate tls = new HeldCertificate.Builder().build();
    String pin =
        Base64.getEncoder().encodeToString(Sha256.of(tls.keyPair().getPublic().getEncoded()));
    try (MockWebServer origin = new MockWebServer();
        RunningServe serving = new RunningServe(folder, "out", "--chromium")) {
      origin.useHttps(
          new HandshakeCertificates.Builder().heldCertificate(tls).build().sslSocketFactory());
      origin.setDispatcher(
          new Dispatcher() {
            @Override
            public MockResponse dispatch(RecordedRequest request) {
              asked.add(request.getTarget());
              return new MockResponse.Builder()
                  .addHeader("Content-Type", "text/css")
                  .body("body { color: red }")
                  .build();
            }
          });
      origin.start(InetAddress.getByName("127.0.0.1"), 0);
      String line =
          serving
              .nextLine()
              .replaceFirst("(MAP example.org 127.0.0.1:)\\d+", "$1" + origin.getPort())
              .replace("spki-list=", "spki-list=" + pin + ",");
      try (Chromium chromium = new Chromium(folder, line)) {
        return chromium.when(ARRIVED, SEEN);
      }
    }
  }

  private void assertExplains(String words, String... arguments) {
    Run run = sxg(Stream.concat(Stream.of("serve"), Stream.of(arguments)).toArray(String[]::new));
    assertTrue(run.exitedWith(2).err().contains(words), run::err);
  }

  private void sign(String... more) {
    Stream<String> usual = Stream.of("sign", "site", "--url", SITE, "--dev", "-o", "out");
    sxg(Stream.concat(usual, Stream.of(more)).toArray(String[]::new)).succeeded();
  }

  private Run sxg(String... arguments) {
    return Cli.in(folder).run(arguments);
  }
}
