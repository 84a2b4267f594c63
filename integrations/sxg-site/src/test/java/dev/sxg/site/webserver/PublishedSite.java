package dev.sxg.site.webserver;

import dev.sxg.cert.DevCa;
import dev.sxg.core.Exchange;
import dev.sxg.core.Payload;
import dev.sxg.core.Serving;
import dev.sxg.core.Signer;
import dev.sxg.site.SiteSigner;
import dev.sxg.site.WebServerConfig;
import dev.sxg.site.internal.folder.Layout;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.InstantSource;

/** A site's sources and its signed folder, in a place whose name needs escaping. */
final class PublishedSite {
  static final DevCa CA = DevCa.create(InstantSource.system());
  static final String ORIGIN = "https://example.org";

  final Path sources;
  final Path signed;
  final DevCa.Identity identity = CA.issue("example.org");
  private final String url;

  PublishedSite(Path temporary, String base) throws IOException {
    // Apache's workers give up root.
    Files.setPosixFilePermissions(temporary, PosixFilePermissions.fromString("rwxr-xr-x"));
    Path home = temporary.resolve("a \"b\" $uri {path} {$HOME} %41; #'");
    sources = Files.createDirectories(home.resolve("sources"));
    signed = Files.createDirectories(home.resolve("signed"));
    url = ORIGIN + base + "/";
  }

  /** Writes a source. All names here are percent-encoded. */
  void write(String name, String text) throws IOException {
    Files.writeString(place(sources, name), text);
  }

  SiteSigner.Builder signer() {
    return SiteSigner.builder().key(identity.key(), identity.chain()).url(url).validityData(true);
  }

  void sign() throws IOException {
    signer().build().sign(sources, signed);
  }

  /** Signs a source for exactly one URL below the base, and returns the exchange's name. */
  String signAlias(String source, String target, String type) throws IOException {
    String name = Layout.aliasName(source, url + target) + ".sxg";
    signAs(name, target, type, Files.readString(place(sources, source)), "");
    return name;
  }

  void signAs(String name, String target, String type, String text, String link)
      throws IOException {
    Exchange exchange = Exchange.of(url + target, type, Payload.of(text));
    Signer.builder(identity.key(), identity.chain())
        .certUrl(url + Serving.chainPath(identity.chain()))
        .build()
        .sign(link.isEmpty() ? exchange : exchange.withHeader("link", link), place(signed, name));
  }

  byte[] file(String name) throws IOException {
    return Files.readAllBytes(place(signed, name));
  }

  WebServerConfig config() {
    return WebServerConfig.of(signed).plainFiles(sources);
  }

  static Path place(Path folder, String name) throws IOException {
    Path file = Path.of(URI.create(folder.toUri() + name));
    Files.createDirectories(file.getParent());
    return file;
  }
}
