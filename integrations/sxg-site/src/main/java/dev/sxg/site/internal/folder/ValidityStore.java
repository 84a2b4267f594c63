package dev.sxg.site.internal.folder;

import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Serving;
import dev.sxg.core.SignatureInfo;
import dev.sxg.core.Signer;
import dev.sxg.core.ValidityData;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The validity data published in a folder (section 3.6): one file for each version. */
public final class ValidityStore {
  /** A week for the last signature to run out, and one more for its holders to ask. */
  private static final long ANSWERED_SECONDS = 2L * Signer.MAX_LIFETIME.toSeconds();

  /** No signature fits in a file this small, so only these need reading to find withdrawals. */
  private static final int WITHOUT_SIGNATURES = 64;

  private final Workspace folder;
  private final FolderRecord state;
  private final Set<String> withdrawn = new HashSet<>();

  public ValidityStore(Workspace folder) throws IOException {
    this.folder = folder;
    this.state = folder.state();
    Path place = folder.path(Serving.VALIDITY_PATH);
    if (!Files.isDirectory(place)) {
      return;
    }
    try (DirectoryStream<Path> files = Files.newDirectoryStream(place)) {
      for (Path file : files) {
        String version = String.valueOf(file.getFileName());
        if (!FolderRecord.isHashName(version) || !Files.isRegularFile(file)) {
          continue;
        }
        if (Files.size(file) > WITHOUT_SIGNATURES) {
          // The files remember the setting when the record is lost.
          state.validityData |= state.lost;
        } else if (read(version).filter(ValidityData::isWithdrawn).isPresent()) {
          withdrawn.add(version);
        }
      }
    }
  }

  public boolean hasWithdrawals() {
    return !withdrawn.isEmpty() || !state.withdrawn.isEmpty();
  }

  /** A withdrawn payload stays so under other headers, as when one of its assets changes. */
  public boolean isWithdrawn(ExchangeHead head) {
    return hasWithdrawals()
        && (withdrawn.contains(head.version()) || state.withdrawn.contains(payload(head)));
  }

  /** Returns the signatures whose validity URL is this folder's file for the version. */
  public static List<SignatureInfo> answerable(ExchangeHead head) {
    String end = "/" + Serving.VALIDITY_PATH + head.version();
    String start = WebUrl.parse(head.url()).orElseThrow().origin() + "/";
    return head.signatures().stream()
        .filter(each -> each.validityUrl().startsWith(start) && each.validityUrl().endsWith(end))
        .toList();
  }

  /** Offers a current exchange's signatures to its holders. Safe for many threads. */
  public void offer(ExchangeHead head) throws IOException {
    List<SignatureInfo> signatures = answerable(head);
    if (!signatures.isEmpty()) {
      folder.write(file(head.version()), ValidityData.of(signatures).encoded());
    }
  }

  /** Turns publishing on or off, for this run and later ones. */
  public void setPublishing(boolean on) throws IOException {
    if (state.validityData && !on) {
      for (FolderRecord.Made made : state.exchanges.values()) {
        retract(made.version());
      }
    }
    state.validityData = on;
  }

  /** Records that a version is no longer the current one. */
  public void supersede(String name, FolderRecord.Made old, Instant now) {
    if (state.validityData && !old.version().equals(FolderRecord.PLANNED)) {
      state.earlier.put(
          old.version(),
          new FolderRecord.Earlier(name, old.url(), now.getEpochSecond() + ANSWERED_SECONDS));
    }
  }

  /**
   * Points the holders of earlier versions to the current one. They keep their last signatures,
   * since an update with none would withdraw them, and new ones would keep stale content alive.
   */
  public void updateEarlier(Instant now) throws IOException {
    state.exchanges.values().forEach(made -> state.earlier.remove(made.version()));
    for (Map.Entry<String, FolderRecord.Earlier> entry : Map.copyOf(state.earlier).entrySet()) {
      String version = entry.getKey();
      FolderRecord.Earlier old = entry.getValue();
      if (old.until() < now.getEpochSecond()) {
        retract(version);
        state.earlier.remove(version);
        continue;
      }
      List<SignatureInfo> last = read(version).map(ValidityData::signatures).orElse(List.of());
      if (!last.isEmpty()) {
        FolderRecord.Made current = state.exchanges.get(old.name());
        Path newer = folder.path(old.name().concat(Layout.SUFFIX));
        ValidityData data = ValidityData.of(last);
        boolean replaced =
            current != null && current.url().equals(old.url()) && Files.exists(newer);
        folder.write(
            file(version), (replaced ? data.withUpdate(Files.size(newer)) : data).encoded());
      }
    }
  }

  /** Tells the holders of a version to stop using it. */
  public void withdraw(String version) throws IOException {
    folder.write(file(version), ValidityData.withdrawn().encoded());
    withdrawn.add(version);
  }

  /** Withdraws an exchange, and keeps its payload from being signed for its URL again. */
  public void withdraw(ExchangeHead head) throws IOException {
    withdraw(head.version());
    state.withdrawn.add(payload(head));
  }

  private void retract(String version) throws IOException {
    if (!withdrawn.contains(version)) {
      folder.delete(file(version));
    }
  }

  private Optional<ValidityData> read(String version) throws IOException {
    try {
      return Optional.of(
          ValidityData.parse(
              SmallFiles.read(file(version), ValidityData.MAX_BYTES, Reason.VALIDITY_MALFORMED)));
    } catch (NoSuchFileException | SxgException e) {
      return Optional.empty();
    }
  }

  private Path file(String version) {
    return folder.path(Serving.VALIDITY_PATH.concat(version));
  }

  private static String payload(ExchangeHead head) {
    return head.url() + " " + head.headers().getOrDefault("digest", "-").replace(" ", "");
  }
}
