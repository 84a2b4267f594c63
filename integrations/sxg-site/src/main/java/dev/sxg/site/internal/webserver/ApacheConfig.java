package dev.sxg.site.internal.webserver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes a virtual host for Apache, and its index. That is a RewriteMap, which Apache reads again
 * whenever it changes. A line holds 1,024 bytes, so keys are hashes and long texts are chains.
 */
final class ApacheConfig {
  static final String INDEX = ".sxg-apache.map";

  /** Escaping makes a character of a header three at most. */
  private static final int PIECE = 320;

  /** Apache reads wildcards and variables in folders' paths. */
  private static final String UNWRITABLE = "[*?\\[\\n\\r]|\\$\\{";

  private static final String TEMPLATE =
      """
      # Needs the modules alias, deflate, headers and rewrite. Apache follows the folder's index by itself.
      # Apache can't read a signature's expiry: renew at least «maxAge» seconds before it.
      Listen «listen»
      <VirtualHost *:«port»>
        # Browsers take exchanges only over TLS or from loopback: add SSLEngine and a TLS certificate.
        ServerName «host»
        DocumentRoot "«signed»"
        Alias /.signed/ "«signed»/"
        Alias /.plain/ "«plain»/"
        <Directory "«plain»">
          Options FollowSymLinks
          AllowOverride None
          Require all granted
        </Directory>
        <Directory "«signed»">
          Options None
          AllowOverride None
          Require all granted
        </Directory>
        <Location />
          SetHandler default-handler
          SetOutputFilter DEFLATE
          AcceptPathInfo Off
        </Location>

        RewriteEngine on
        RewriteMap unescape int:unescape
        <IfFile "«index»">
          RewriteMap sxg "txt:«index»"
        </IfFile>

        # The last step, which [N] leads back to: join the pieces of an exchange's Link, and send it.
        RewriteCond %{ENV:SXG_NEXT} (.+)
        RewriteCond ${sxg:%1} ^(\\w*),(.*)
        RewriteRule ^ - [E=SXG_NEXT:%1,E=SXG_LINK:%{ENV:SXG_LINK}${unescape:%2},N]
        RewriteCond %{ENV:SXG_OUTER} .
        RewriteRule ^ /.signed%{ENV:SXG_NAME}? [PT,QSL,UnsafeAllow3F]

        RewriteRule !^«base»/ - [R=404]
        RewriteRule ^«base»(/.*)?/[.](?!well-known/) - [R=404]
        RewriteCond %{REQUEST_METHOD} !^(GET|HEAD)$
        RewriteRule ^ - [R=405]
        RewriteRule (?s)^«base»(/.*) - [E=SXG_NAME:$1]
        RewriteRule /$ - [E=SXG_NAME:%{ENV:SXG_NAME}index.html]
        RewriteRule «compressed» - [E=no-gzip:1]
        RewriteRule ^ - [E=SXG_SERVER:%{REQUEST_SCHEME}://%{HTTP_HOST},E=SXG_AGE:«maxAge»]
        RewriteCond %{HTTP:X-Forwarded-Proto} ^https [NC,NV]
        RewriteRule ^ - [E=SXG_SERVER:https://%{HTTP_HOST}]

        # A signed URL gets its exchange if Accept names the type at full weight. A simple path
        # leads to its file, and the index gives the rest. Apache remembers each key that it looks
        # up, so a URL is first sought among those whose hashes start alike.
        RewriteCond %{THE_REQUEST} ^\\S+\\s(\\S+)
        RewriteRule ^ - [E=SXG_TARGET:%1]
        RewriteCond %{ENV:SXG_TARGET} «simple»
        RewriteRule !«signedElsewhere» - [E=SXG_OFFER:%{ENV:SXG_NAME}.sxg]
        RewriteCond expr "sha1(reqenv('SXG_TARGET')) =~ /^((...).{13})/"
        RewriteCond %1,${sxg:urls_%2} ^(\\w+),.*\\1
        RewriteRule ^ - [E=SXG_OFFER:${unescape:${sxg:url_%1}}]
        RewriteCond %{HTTP:Accept} «fullWeight» [NV]
        RewriteCond %{ENV:SXG_OFFER} ^/
        RewriteCond %{DOCUMENT_ROOT}%{ENV:SXG_OFFER} -f
        RewriteRule ^ - [E=SXG_NAME:%{ENV:SXG_OFFER},E=SXG_VARY:1]

        RewriteCond %{ENV:SXG_NAME} [.]sxg$
        RewriteCond %{DOCUMENT_ROOT}%{ENV:SXG_NAME} -f
        RewriteCond expr "sha1(reqenv('SXG_NAME')) =~ /^(.{16})/"
        RewriteRule ^ - [E=SXG_OUTER:1,E=SXG_TYPE:application/signed-exchange;v=b3,E=SXG_NEXT:${sxg:link_%1},N]
        RewriteCond %{DOCUMENT_ROOT}%{ENV:SXG_NAME} -f
        RewriteRule ^«base»/«chains» - [E=SXG_OUTER:1,E=SXG_TYPE:application/cert-chain+cbor,N]
        RewriteRule ^«base»/«validity»[^/]+$ - [E=SXG_OUTER:1,E=SXG_TYPE:application/cbor,E=SXG_AGE:60]
        RewriteCond %{DOCUMENT_ROOT}%{ENV:SXG_NAME} -f
        RewriteRule ^«base»/«validity»[^/]+$ - [N]
        # No news is the byte A0.
        RewriteRule ^«base»/«validity»[^/]+$ - [R=200]
        ErrorDocument 200 "%{unescape:%A0}"

        # Anyone else gets the source file, if it is one that was signed.
        RewriteCond %{DOCUMENT_ROOT}%{ENV:SXG_NAME}.sxg !-f
        RewriteRule ^ - [E=SXG_NAME:%{ENV:SXG_NAME}.html]
        RewriteCond %{DOCUMENT_ROOT}%{ENV:SXG_NAME}.sxg !-f
        RewriteRule ^ - [R=404]
        RewriteCond %{ENV:SXG_NAME} [.]([a-z0-9]+)$
        RewriteCond ${sxg:extension_%1} (.+)
        RewriteRule ^ - [E=SXG_TYPE:${unescape:%1}]
        RewriteCond expr "sha1(reqenv('SXG_NAME')) =~ /^(.{16})/"
        RewriteCond ${sxg:type_%1} (.+)
        RewriteRule ^ - [E=SXG_TYPE:${unescape:%1}]
        RewriteRule ^ /.plain%{ENV:SXG_NAME}? [PT,QSL,UnsafeAllow3F,E=SXG_VARY:1]

        Header always set X-Content-Type-Options nosniff
        Header always set Content-Type %{SXG_TYPE}e "expr=-n reqenv('SXG_TYPE') && %{REQUEST_STATUS} -lt 300"
        Header merge Vary Accept env=SXG_VARY
        Header set Link %{SXG_LINK}e env=SXG_LINK
        Header edit* Link <// <%{SXG_SERVER}e/ env=SXG_LINK
        # The outer response has no validator, as a 304 would keep an expired exchange alive.
        Header always set Cache-Control "public, max-age=%{SXG_AGE}e" env=SXG_OUTER
        Header unset ETag env=SXG_OUTER
        Header unset Last-Modified env=SXG_OUTER
        RequestHeader unset If-None-Match env=SXG_OUTER
        RequestHeader unset If-Modified-Since env=SXG_OUTER
      </VirtualHost>
      """;

  private ApacheConfig() {}

  static String printed(SiteIndex site, Deployment where) throws IOException {
    Map<String, String> parts = ConfigText.commonParts(site, where);
    parts.put("port", where.listen().substring(where.listen().lastIndexOf(':') + 1));
    parts.put("host", site.host().matches("[\\w.-]+") ? site.host() : "localhost");
    parts.put("signed", folder(where.signed()));
    parts.put("plain", folder(where.plain()));
    parts.put("index", folder(where.signed().resolve(INDEX)));
    return ConfigText.fill(TEMPLATE, parts);
  }

  static String index(SiteIndex site) {
    // Apache reads the file from its start, so the long rows come last.
    Map<String, String> rows = new LinkedHashMap<>();
    site.typesByExtension()
        .forEach((extension, type) -> rows.put("extension_" + extension, value(type)));
    site.typesByName().forEach((name, type) -> rows.put("type_" + hash(name), value(type)));
    site.offers()
        .forEach(
            (target, name) -> {
              String hash = hash(target);
              rows.merge("urls_" + hash.substring(0, 3), hash, (some, more) -> some + "," + more);
              rows.put("url_" + hash, name.isEmpty() ? "none" : value(name));
            });
    Map<String, String> chains = new LinkedHashMap<>();
    site.links().forEach((name, link) -> rows.put("link_" + hash(name), chain(link, chains)));
    rows.putAll(chains);
    StringBuilder out = new StringBuilder();
    rows.forEach((key, value) -> out.append(key).append(' ').append(value).append('\n'));
    return out.toString();
  }

  /** Adds a link's pieces, each with the key of the next, and returns the key of the first. */
  private static String chain(String link, Map<String, String> chains) {
    List<String> pieces = ConfigText.pieces(link.replace("<" + SiteIndex.SERVER, "</"), PIECE);
    String next = "";
    for (int i = pieces.size() - 1; i >= 0; i--) {
      String row = next + "," + value(pieces.get(i));
      next = "piece_" + hash(row);
      chains.put(next, row);
    }
    return next;
  }

  /** SHA-1 is the best that Apache's expressions offer. It only finds a row. */
  private static String hash(String text) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-1").digest(text.getBytes(UTF_8)), 0, 8);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String value(String text) {
    return ConfigText.escapeBytes(text, "/-._~<>;:=,\"", "%");
  }

  private static String folder(Path folder) throws IOException {
    return ConfigText.folder(folder, "Apache", UNWRITABLE)
        .replace("\\", "\\\\")
        .replace("\"", "\\\"");
  }
}
