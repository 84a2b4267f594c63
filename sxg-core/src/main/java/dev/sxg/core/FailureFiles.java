package dev.sxg.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.Certificates;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.core.internal.forge.Forgery;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The failing exchanges as files, in version 1 of their format. */
final class FailureFiles {
  private static final String INDEX = "index.tsv";
  private static final String VERSION = "1";
  private static final String COLUMNS =
      "version\tfile\tverdict\tcode\tprofile\turl\tat\tcert-url\tchain\n";

  private final WebUrl url;
  private final Instant at;
  private final Map<String, byte[]> files = new LinkedHashMap<>();
  private final StringBuilder index = new StringBuilder(COLUMNS);

  FailureFiles(String url, Instant at) throws IOException {
    this.url = FailingExchanges.parse(url);
    this.at = at.truncatedTo(ChronoUnit.SECONDS);
  }

  void writeTo(Path folder) throws IOException {
    requireOwn(folder);
    InstantSource clock = InstantSource.fixed(at);
    DevCa ca = DevCa.create(clock);
    files.put("root.pem", Certificates.toPem(List.of(ca.root())).getBytes(UTF_8));
    files.put("ct-logs.json", ca.logsJson());
    add("valid", new Forgery(ca.issue(url.host()), url, at), "valid", "", "draft");
    FailingExchanges exchanges = new FailingExchanges(ca, clock);
    for (Reason reason : FailingExchanges.reasons()) {
      add(
          reason.code(),
          exchanges.forge(reason, url.toString()),
          reason.isConclusive() ? "invalid" : "undetermined",
          reason.code(),
          reason.isBrowserOnly() ? "browser" : "draft");
    }

    Files.createDirectories(folder);
    // A run that is cut short leaves an index with no rows, not one that is wrong.
    AtomicFile.write(folder.resolve(INDEX), COLUMNS.getBytes(UTF_8));
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      AtomicFile.write(folder.resolve(file.getKey()), file.getValue());
    }
    AtomicFile.write(folder.resolve(INDEX), index.toString().getBytes(UTF_8));
  }

  private void add(String name, Forgery forgery, String verdict, String code, String profile)
      throws IOException {
    files.put(name + ".sxg", forgery.sign());
    String chainColumns = "\t";
    byte[] chain = forgery.servedChain();
    if (chain != null) {
      files.put(name + ".cbor", chain);
      chainColumns = forgery.certUrl() + "\t" + name + ".cbor";
    }
    index
        .append(
            String.join(
                "\t",
                VERSION,
                name + ".sxg",
                verdict,
                code,
                profile,
                url.toString(),
                at.toString(),
                chainColumns))
        .append('\n');
  }

  /** Another folder's root.pem may be one that somebody needs. */
  private static void requireOwn(Path folder) throws IOException {
    if (!Files.exists(folder) || hasOwnIndex(folder)) {
      return;
    }
    try (Stream<Path> entries = Files.list(folder)) {
      if (entries.findAny().isPresent()) {
        throw new FileSystemException(
            folder.toString(),
            null,
            "it holds other files than failing exchanges of version 1; choose a new or empty folder");
      }
    }
  }

  private static boolean hasOwnIndex(Path folder) throws IOException {
    if (!Files.isRegularFile(folder.resolve(INDEX))) {
      return false;
    }
    String start = COLUMNS + VERSION + "\t";
    try (InputStream in = Files.newInputStream(folder.resolve(INDEX))) {
      // A checkout may have changed the line ends.
      String found = new String(in.readNBytes(start.length() + 1), UTF_8).replace("\r", "");
      return found.startsWith(start) || found.equals(COLUMNS);
    }
  }
}
