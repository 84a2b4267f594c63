package dev.sxg.disclosure.csaf.provider;

import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.json.Value;
import dev.sxg.disclosure.internal.Quotes;
import dev.sxg.disclosure.internal.Uri;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;

/** Finds the files that a provider's URLs stand for. */
record ProviderPlaces(Path root, String baseUrl) {
  /** Returns the file, which need not exist, or nothing if the URL leads out of the folder. */
  Optional<Path> fileAt(String url) {
    if (!(url + "/").startsWith(baseUrl)) {
      return Optional.empty();
    }
    try {
      String path =
          new URI("/" + url.substring(Math.min(url.length(), baseUrl.length()))).getPath();
      return Optional.of(root.resolve(path.substring(1)).normalize())
          .filter(file -> file.startsWith(root));
    } catch (URISyntaxException | InvalidPathException | IndexOutOfBoundsException e) {
      return Optional.empty();
    }
  }

  /** Returns the file that a URL names if it is there, and otherwise says why not. */
  Optional<Path> existing(Value url, String code, FindingLog log) {
    if (!Uri.hasScheme(url.text(), "https")) {
      log.error("7.1.3", url, "found " + url + ", expected an https URL", "serve it over TLS");
      return Optional.empty();
    }
    Optional<Path> file = fileAt(url.text());
    if (file.isEmpty()) {
      log.add(
          Level.NOT_CHECKED,
          code,
          url,
          Quotes.quote(url.text()) + " is not in this folder",
          "check it where it is");
    } else if (!Files.exists(file.get())) {
      log.error(
          code,
          url,
          "there is no file " + ProviderFiles.relative(root, file.get()),
          "restore it, or publish the folder again");
    }
    return file.filter(Files::exists);
  }
}
