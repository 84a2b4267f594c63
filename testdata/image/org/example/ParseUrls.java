package org.example;

import dev.sxg.core.internal.url.WebUrl;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a URL from each line of one file, and writes what it parses to into another. */
final class ParseUrls {
  public static void main(String[] files) throws IOException {
    try (BufferedReader in = Files.newBufferedReader(Path.of(files[0]));
        Writer out = Files.newBufferedWriter(Path.of(files[1]))) {
      for (String url = in.readLine(); url != null; url = in.readLine()) {
        out.append(WebUrl.parse(url).map(WebUrl::toString).orElse("refused")).append('\n');
      }
    }
  }
}
