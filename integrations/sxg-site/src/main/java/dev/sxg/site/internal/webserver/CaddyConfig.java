package dev.sxg.site.internal.webserver;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Writes a site block for a Caddyfile, and the index that it imports. */
final class CaddyConfig {
  static final String INDEX = ".sxg-caddy";

  /** Caddy reads folders' paths as globs. */
  private static final String UNWRITABLE = "[*?\\[\\\\]";

  private static final String TEMPLATE =
      """
      # For a Caddyfile. Reload Caddy after signing, so that it reads the folder's index again.
      # Caddy can't read a signature's expiry: renew at least «maxAge» seconds before it.
      # Browsers take exchanges only over TLS or from loopback: put your host here, and drop bind.
      http://:«port» {
        bind «address»
        route {
          vars sxg_brace `\\{`
          vars sxg_backslash `\\`
          vars sxg_server {scheme}://{hostport}
          @behindTls header_regexp X-Forwarded-Proto (?i)^https
          vars @behindTls sxg_server https://{hostport}
          root * "«signed»"
          # As a pattern, the index may be missing.
          import "«index»*"

          @outside not vars_regexp {path} ^«base»(/([.]well-known|[^/.][^/]*))*/([^/.][^/]*)?$
          respond @outside 404
          @slash vars_regexp {http.request.orig_uri} (?i)^[^?]*%(2f|00)
          respond @slash 404
          @writes not method GET HEAD
          respond @writes 405
          header X-Content-Type-Options nosniff

          # A signed URL gets its exchange if Accept names the type at full weight. A simple path
          # leads to its file, and the index gives the rest.
          @simple {
            vars_regexp {http.request.orig_uri} «simple»
            not path_regexp «signedElsewhere»
            not vars_regexp {sxg_offer} ^(/|none)
          }
          vars @simple sxg_simple yes
          uri path_regexp ^«baseSegments»/ /
          uri path_regexp /$ /index.html
          @negotiable not path_regexp [.]sxg$|^/(«chains»|«validity»)[^/]+$
          header @negotiable Vary Accept
          @wanted header_regexp Accept «fullWeight»
          route @wanted {
            @listed vars_regexp {sxg_offer} ^/
            uri @listed path_regexp ^.+ {sxg_offer}
            @named {
              vars sxg_simple yes
              file {path}.sxg
            }
            uri @named path_regexp $ .sxg
          }

          @compressible not path_regexp «compressed»
          encode @compressible {
            gzip
            minimum_length 256
            match {
              status 200
            }
          }

          # The outer response. It has no validator, as a 304 would keep an expired exchange alive.
          @outer path_regexp [.]sxg$|^/(«chains»|«validity»)[^/]+$
          route @outer {
            request_header -If-None-Match
            request_header -If-Modified-Since
            header -Etag
            header -Last-Modified
            header Content-Type application/signed-exchange;v=b3
            header Cache-Control "public, max-age=«maxAge»"
            header /«chains»* Content-Type application/cert-chain+cbor
            @linked vars_regexp {sxg_link} ^<http
            header @linked Link {sxg_link}
            @missing not file {path}
            route /«validity»* {
              header Content-Type application/cbor
              header Cache-Control "public, max-age=60"
              # No news is the byte A0, which only a path can spell here.
              route @missing {
                uri path_regexp ^.+ /%A0
                respond {file} 200
              }
            }
            header @missing -Cache-Control
            respond @missing 404
            file_server {
              disable_canonical_uris
            }
          }

          # Anyone else gets the source file, if it is one that was signed.
          @unsigned not file {path}.sxg
          uri @unsigned path_regexp $ .html
          respond @unsigned 404
          @typed vars_regexp {sxg_type} /
          header @typed Content-Type {sxg_type}
          root * "«plain»"
          file_server {
            disable_canonical_uris
          }
        }
      }
      """;

  private CaddyConfig() {}

  static String printed(SiteIndex site, Deployment where) throws IOException {
    Map<String, String> parts = ConfigText.commonParts(site, where);
    int colon = where.listen().lastIndexOf(':');
    parts.put("address", where.listen().substring(0, colon).replace("*", "0.0.0.0"));
    parts.put("port", where.listen().substring(colon + 1));
    String signed = ConfigText.folder(where.signed(), "Caddy", UNWRITABLE);
    parts.put("signed", value(signed));
    parts.put("plain", value(ConfigText.folder(where.plain(), "Caddy", UNWRITABLE)));
    parts.put("index", signed.replaceAll("[$}\"]", "\\\\$0") + "/" + INDEX);
    parts.put("base", pattern(SiteIndex.decoded(site.base())));
    parts.put("baseSegments", site.base().replaceAll("[^/]+", "[^/]+"));
    return ConfigText.fill(TEMPLATE, parts);
  }

  static String index(SiteIndex site) {
    List<String> offers = new ArrayList<>();
    site.offers()
        .forEach(
            (target, name) ->
                offers.add(
                    key(target) + " " + (name.isEmpty() ? "none" : SiteIndex.encoded(name))));
    // A pattern's output can hold no placeholder, so names lead to labels, and labels to text.
    Map<String, String> labels = new LinkedHashMap<>();
    Function<String, String> label =
        text -> labels.computeIfAbsent(text, unused -> "t" + labels.size());
    List<String> links = new ArrayList<>();
    site.links().forEach((name, link) -> links.add(key(name) + " " + label.apply(link)));
    List<String> types = new ArrayList<>();
    site.typesByName().forEach((name, type) -> types.add(key(name) + " " + label.apply(type)));
    site.typesByExtension()
        .forEach((extension, type) -> types.add("~[.]" + extension + "$ " + label.apply(type)));
    List<String> linkTexts = new ArrayList<>();
    List<String> typeTexts = new ArrayList<>();
    labels.forEach(
        (text, name) ->
            (text.startsWith("<") ? linkTexts : typeTexts)
                .add(
                    name
                        + " \""
                        + value(text).replace("<" + SiteIndex.SERVER, "<{http.vars.sxg_server}")
                        + '"'));
    return map("http.request.orig_uri", "sxg_offer", offers)
        + map("http.request.uri.path", "sxg_link_label", links)
        + map("sxg_link_label", "sxg_link", linkTexts)
        + map("http.request.uri.path", "sxg_type_label", types)
        + map("sxg_type_label", "sxg_type", typeTexts);
  }

  private static String map(String from, String to, List<String> rows) {
    return "map {"
        + from
        + "} {"
        + to
        + "} {\n"
        + String.join("\n", rows).indent(2)
        + "  default unlisted\n}\n";
  }

  private static String key(String text) {
    return text.matches("[\\w/.~%?=&-]+") ? text : "~^" + pattern(text) + "$";
  }

  /** RE2 matches characters, not bytes. */
  private static String pattern(String text) {
    return text.codePoints()
        .mapToObj(
            c ->
                c < 0x80
                    ? ConfigText.pattern(Character.toString(c))
                    : "\\x{" + Integer.toHexString(c) + "}")
        .collect(Collectors.joining());
  }

  /** Caddy undoes an escaped brace at more than one stage, so variables stand for both marks. */
  private static String value(String text) {
    return text.replace("{", "{http.vars.sxg_brace}")
        .replace("\\", "{http.vars.sxg_backslash}")
        .replace("\"", "\\\"");
  }
}
