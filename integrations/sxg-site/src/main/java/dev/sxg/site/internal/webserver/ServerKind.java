package dev.sxg.site.internal.webserver;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.site.internal.folder.FolderLock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The servers that we configure. Each configuration has a printed part, which stays, and an index:
 * a hidden file in the signed folder, which follows the site.
 */
public enum ServerKind {
  NGINX(NginxConfig.INDEX),
  CADDY(CaddyConfig.INDEX),
  APACHE(ApacheConfig.INDEX);

  private final String indexName;

  ServerKind(String indexName) {
    this.indexName = indexName;
  }

  /** Writes this server's index, and returns the printed part. */
  public String configure(Deployment where) throws IOException {
    SiteIndex site = new SiteIndex(where.signed());
    if (site.isEmpty()) {
      throw new IOException("there is no exchange to serve; sign a site into the folder first");
    }
    String printed =
        switch (this) {
          case NGINX -> NginxConfig.printed(site, where);
          case CADDY -> CaddyConfig.printed(site, where);
          case APACHE -> ApacheConfig.printed(site, where);
        };
    writeIndex(where.signed(), site);
    return printed;
  }

  /** Brings the indexes that a folder has up to date. A folder with none is not read. */
  public static void refreshIndexes(Path signed) throws IOException {
    List<ServerKind> used = new ArrayList<>();
    for (ServerKind kind : values()) {
      if (Files.isRegularFile(signed.resolve(kind.indexName))) {
        used.add(kind);
      }
    }
    if (used.isEmpty()) {
      return;
    }
    // Under the lock, the last index to be written is of the folder's last state.
    FolderLock lock = FolderLock.take(signed.toRealPath(), () -> {});
    try (lock) {
      SiteIndex site = new SiteIndex(signed);
      for (ServerKind kind : used) {
        kind.writeIndex(signed, site);
      }
    }
  }

  /** An index that is right is left alone, so that its time says whether a reload is due. */
  private void writeIndex(Path signed, SiteIndex site) throws IOException {
    String text =
        switch (this) {
          case NGINX -> NginxConfig.index(site);
          case CADDY -> CaddyConfig.index(site);
          case APACHE -> ApacheConfig.index(site);
        };
    byte[] index = (ConfigText.INDEX_HEADING + text).getBytes(UTF_8);
    Path file = signed.resolve(indexName);
    if (!Files.isRegularFile(file)
        || Files.size(file) != index.length
        || !Arrays.equals(index, Files.readAllBytes(file))) {
      AtomicFile.write(file, index);
    }
  }
}
