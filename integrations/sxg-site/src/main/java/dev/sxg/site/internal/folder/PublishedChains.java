package dev.sxg.site.internal.folder;

import dev.sxg.cert.CertChain;
import dev.sxg.core.Serving;
import dev.sxg.core.Signer;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The chains published in a folder: the one in use, and those that cached exchanges still name. */
public final class PublishedChains {
  private final Workspace folder;
  private final Map<String, Long> kept;
  private final long now;

  public PublishedChains(Workspace folder, Instant now) {
    this.folder = folder;
    this.kept = folder.state().chains;
    this.now = now.getEpochSecond();
  }

  /** Returns the published chain of this name, unless it is missing or damaged. */
  public Optional<CertChain> read(String name) throws IOException {
    try {
      return Optional.of(CertChain.read(folder.readable(file(name))))
          .filter(chain -> chain.name().equals(name));
    } catch (NoSuchFileException | SxgException e) {
      return Optional.empty();
    }
  }

  public void write(CertChain chain) throws IOException {
    folder.write(file(chain.name()), chain.encoded());
  }

  /** Starts the last 7 days of every chain in use: no exchange that names one can last longer. */
  public void retireAll() {
    kept.replaceAll(
        (name, until) ->
            until == FolderRecord.IN_USE ? now + Signer.MAX_LIFETIME.toSeconds() : until);
  }

  /** Records that exchanges name this chain. */
  public void use(String name) {
    kept.put(name, FolderRecord.IN_USE);
  }

  /** Records a chain that the publisher's exchanges name, if the record has lost it. */
  public void adopt(String name) {
    kept.putIfAbsent(name, FolderRecord.IN_USE);
  }

  /** Deletes the chains that no exchange can need any more, and returns the rest. */
  public List<CertChain> prune() throws IOException {
    List<CertChain> rest = new ArrayList<>();
    for (String name : List.copyOf(kept.keySet())) {
      long until = kept.getOrDefault(name, FolderRecord.IN_USE);
      if (until != FolderRecord.IN_USE && until < now) {
        folder.delete(file(name));
        kept.remove(name);
      } else {
        read(name).ifPresent(rest::add);
      }
    }
    return rest;
  }

  private Path file(String name) {
    return folder.path(Serving.CHAINS_PATH + name + ".cbor");
  }
}
