package dev.sxg.cli.serve;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.cert.Certificates;
import dev.sxg.cli.Cli;
import dev.sxg.jetty.site.SiteServer;
import dev.sxg.testing.ClickThrough;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Nginx;
import dev.sxg.testing.Run;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * With the origin down, Chromium shows pages of real sites, through our server and through nginx.
 */
class WholeSitesTest {
  private static final String IMAGES =
      "[...document.images].filter(image => image.naturalWidth > 0).length + '/' + document.images.length";

  @TempDir Path folder;

  @Test
  void aHugoSite() throws Exception {
    write("config.toml", "baseURL = 'https://example.org/'\ndisableKinds = ['taxonomy', 'term']\n");
    write("content/posts/one.md", "---\ntitle: One\n---\n![A dot](/images/dot.png)\n");
    write(
        "assets/main.css", "@import '/print.css?v=2'; body { background: url(/images/paper.png) }");
    write("static/print.css", "h1 { color: rgb(1, 2, 3) }");
    write("assets/main.js", "document.title += ' ran';");
    write(
        "layouts/_default/list.html",
        "{{ range .Pages }}<a href='{{ .RelPermalink }}'>x</a>{{ end }}");
    write(
        "layouts/_default/single.html",
        """
        {{ $css := resources.Get "main.css" | minify | fingerprint }}
        {{ $js := resources.Get "main.js" | minify | fingerprint }}
        <!doctype html><meta charset=utf-8><title>{{ .Title }}</title>
        <link rel=stylesheet href="{{ $css.RelPermalink }}" integrity="{{ $css.Data.Integrity }}" crossorigin=anonymous>
        <script defer src="{{ $js.Permalink }}" integrity="{{ $js.Data.Integrity }}"></script>
        <h1>{{ .Title }}</h1>{{ .Content }}
        """);
    Path images = Files.createDirectories(folder.resolve("hugo/static/images"));
    for (String name : List.of("dot.png", "paper.png")) {
      ImageIO.write(
          new BufferedImage(2, 2, BufferedImage.TYPE_INT_RGB),
          "png",
          images.resolve(name).toFile());
    }
    Run.in(
            folder.resolve("hugo"),
            Needs.program("hugo"),
            "--minify",
            "--cacheDir",
            folder.resolve("cache").toString())
        .succeeded();

    sign(folder.resolve("hugo/public"), "--inline-chain");
    assertShown(
        "posts/one/index.html",
        "posts/one/",
        "[document.title, getComputedStyle(document.querySelector('h1')).color, "
            + IMAGES
            + "].join()",
        "One ran,rgb(1, 2, 3),1/1");
  }

  @Test
  void thePythonManual() throws Exception {
    Path manual = Needs.file(Path.of("/usr/share/doc/python3/html"));
    sign(
        manual,
        "--follow-links",
        "--include=_static/**",
        "--include=_images/**",
        "--include=library/turtle.html");
    int images = Jsoup.parse(manual.resolve("library/turtle.html")).select("img").size();
    // The imports of the theme's style sheet are three deep, and only the last sets this rule.
    assertShown(
        "library/turtle.html",
        "library/turtle.html",
        "[typeof DOCUMENTATION_OPTIONS, getComputedStyle(document.querySelector('div.clearer')).clear, "
            + IMAGES
            + "].join()",
        "object,both," + images + "/" + images);
  }

  private void write(String name, String text) throws IOException {
    Path file = folder.resolve("hugo").resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }

  private void sign(Path site, String... more) {
    Stream<String> usual =
        Stream.of(
            "sign",
            site.toString(),
            "--url=https://example.org/",
            "--dev",
            "--preloads=all",
            "--with-plain",
            "--output=out");
    Cli.in(folder).run(Stream.concat(usual, Stream.of(more)).toArray(String[]::new)).succeeded();
  }

  private void assertShown(String file, String path, String expression, String value)
      throws Exception {
    byte[] root = Certificates.read(folder.resolve(".sxg-dev/root.pem")).get(0).getEncoded();
    try (ClickThrough reader =
            new ClickThrough(Files.createDirectory(folder.resolve("home")), root);
        SiteServer ours = SiteServer.builder(folder.resolve("out")).start();
        Nginx nginx =
            Nginx.start(
                folder,
                port ->
                    Cli.in(folder)
                        .run("serve", "out", "--nginx", "--listen=127.0.0.1:" + port)
                        .succeeded()
                        .out())) {
      for (int port : List.of(URI.create(ours.url()).getPort(), nginx.port())) {
        assertEquals(
            new ClickThrough.Visit("https://example.org/" + path, value, List.of()),
            reader.visit(port, "/" + file + ".sxg", expression));
      }
    }
  }
}
