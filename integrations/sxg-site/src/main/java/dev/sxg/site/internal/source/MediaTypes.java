package dev.sxg.site.internal.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sxg.core.internal.http.Tokens;
import dev.sxg.site.internal.html.Encodings;
import java.io.IOException;
import java.util.Optional;

/** A file's Content-Type. The table is our own, so that every machine signs the same bytes. */
public final class MediaTypes {
  public static final String HTML = "text/html";
  static final String JSON = "application/json";

  private static final String CSS = "text/css";
  private static final String OFFICE = "application/vnd.openxmlformats-officedocument.";
  private static final String OPEN_DOCUMENT = "application/vnd.oasis.opendocument.";

  private MediaTypes() {}

  /** Returns the type that a name's extension stands for, in any letter case. */
  public static Optional<String> ofName(String name) {
    int dot = name.lastIndexOf('.');
    String type = dot < 0 ? "" : ofExtension(Tokens.lowerCase(name.substring(dot + 1)));
    return type.isEmpty() ? Optional.empty() : Optional.of(type);
  }

  /** Returns the type, with a charset for text whose encoding is declared or is plainly UTF-8. */
  public static String of(String name, Content content) throws IOException {
    String type = ofName(name).orElse(null);
    if (type == null) {
      boolean bare = name.indexOf('.', name.lastIndexOf('/') + 1) < 0;
      type = bare && startsAsPage(content.start()) ? HTML : "application/octet-stream";
    }
    if (!type.startsWith("text/")) {
      return type;
    }
    Optional<String> charset = Encodings.ofBom(content.start());
    if (charset.isEmpty() && type.equals(HTML)) {
      charset = Encodings.ofPage(content.start());
    } else if (charset.isEmpty() && type.equals(CSS)) {
      charset = Encodings.ofStyleSheet(content.start());
    }
    if (charset.isEmpty() && !content.isUtf8()) {
      return type;
    }
    return type.concat("; charset=").concat(charset.orElse(Encodings.UTF_8));
  }

  private static boolean startsAsPage(byte[] bytes) {
    int bom = Encodings.ofBom(bytes).equals(Optional.of(Encodings.UTF_8)) ? 3 : 0;
    String start = new String(bytes, bom, Math.min(bytes.length - bom, 256), ISO_8859_1);
    start = Tokens.lowerCase(start.stripLeading());
    return start.startsWith("<!doctype html") || start.startsWith("<html");
  }

  private static String ofExtension(String extension) {
    return switch (extension) {
      case "html", "htm" -> HTML;
      case "css" -> CSS;
      case "js", "mjs", "cjs" -> "text/javascript";
      case "txt", "text", "log", "rst", "asc", "py", "sh", "c", "h", "java" -> "text/plain";
      case "md", "markdown" -> "text/markdown";
      case "csv", "vtt" -> "text/".concat(extension);
      case "tsv" -> "text/tab-separated-values";
      case "ics" -> "text/calendar";
      case "vcf" -> "text/vcard";
      case "json", "map" -> JSON;
      case "jsonld" -> "application/ld+json";
      case "geojson" -> "application/geo+json";
      case "webmanifest" -> "application/manifest+json";
      case "xml", "xsl", "xsd" -> "application/xml";
      case "xhtml" -> "application/xhtml+xml";
      case "atom" -> "application/atom+xml";
      case "rss" -> "application/rss+xml";
      case "yaml", "yml" -> "application/yaml";
      case "pdf", "wasm", "zip", "toml", "cbor", "rtf" -> "application/".concat(extension);
      case "gz", "tgz" -> "application/gzip";
      case "zst" -> "application/zstd";
      case "tar" -> "application/x-tar";
      case "xz" -> "application/x-xz";
      case "bz2" -> "application/x-bzip2";
      case "7z" -> "application/x-7z-compressed";
      case "jar" -> "application/java-archive";
      case "doc" -> "application/msword";
      case "xls" -> "application/vnd.ms-excel";
      case "ppt" -> "application/vnd.ms-powerpoint";
      case "docx" -> OFFICE + "wordprocessingml.document";
      case "xlsx" -> OFFICE + "spreadsheetml.sheet";
      case "pptx" -> OFFICE + "presentationml.presentation";
      case "odt" -> OPEN_DOCUMENT + "text";
      case "ods" -> OPEN_DOCUMENT + "spreadsheet";
      case "odp" -> OPEN_DOCUMENT + "presentation";
      case "epub" -> "application/epub+zip";
      case "png", "apng", "gif", "webp", "avif", "bmp", "jxl", "heic" -> "image/".concat(extension);
      case "jpg", "jpeg", "jfif" -> "image/jpeg";
      case "tif", "tiff" -> "image/tiff";
      case "svg" -> "image/svg+xml";
      case "ico" -> "image/vnd.microsoft.icon";
      case "woff", "woff2", "ttf", "otf" -> "font/".concat(extension);
      case "eot" -> "application/vnd.ms-fontobject";
      case "mp3" -> "audio/mpeg";
      case "m4a" -> "audio/mp4";
      case "ogg", "oga", "opus" -> "audio/ogg";
      case "wav", "flac", "aac" -> "audio/".concat(extension);
      case "mp4", "m4v" -> "video/mp4";
      case "webm" -> "video/webm";
      case "mpg", "mpeg" -> "video/mpeg";
      case "ogv" -> "video/ogg";
      case "mov" -> "video/quicktime";
      case "m3u8" -> "application/vnd.apple.mpegurl";
      case "gltf" -> "model/gltf+json";
      case "glb" -> "model/gltf-binary";
      default -> "";
    };
  }
}
