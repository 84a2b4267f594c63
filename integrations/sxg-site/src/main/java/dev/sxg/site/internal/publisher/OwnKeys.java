package dev.sxg.site.internal.publisher;

import dev.sxg.cert.Keys;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.folder.ExchangeFile;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.security.PublicKey;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * The keys that count as the publisher's. Only those that the caller names do: whoever can add an
 * exchange to a folder can add a chain beside it.
 */
public final class OwnKeys {
  private OwnKeys() {}

  /** Returns the hosts of the exchanges that these keys signed. */
  public static List<String> hosts(List<Path> exchanges, List<PublicKey> keys) throws IOException {
    checkTypes(keys);
    Set<String> hosts = new TreeSet<>();
    for (Path file : exchanges) {
      newHost(file, hosts, keys).ifPresent(hosts::add);
    }
    return List.copyOf(hosts);
  }

  private static Optional<String> newHost(Path file, Set<String> known, List<PublicKey> keys)
      throws IOException {
    try (ExchangeFile stored = ExchangeFile.open(file)) {
      String host = WebUrl.parse(stored.head().url()).orElseThrow().host();
      boolean adds = !known.contains(host) && stored.head().signatureBy(keys).isPresent();
      return adds ? Optional.of(host) : Optional.empty();
    } catch (SxgException | FileSystemException reportedByTheRun) {
      return Optional.empty();
    }
  }

  public static void checkTypes(List<PublicKey> keys) throws SxgException {
    for (PublicKey key : keys) {
      if (!Keys.isP256(key) && !Keys.isEd25519(key)) {
        throw new SxgException(
            Reason.KEY_TYPE,
            "the previous certificate's key is " + Keys.describe(key),
            "name the certificate that the exchanges were signed under");
      }
    }
  }
}
