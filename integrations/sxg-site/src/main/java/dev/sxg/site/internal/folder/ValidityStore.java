package dev.sxg.site.internal.folder;

import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Serving;
import dev.sxg.core.SignatureInfo;
import dev.sxg.core.Signer;
import dev.sxg.core.ValidityData;
import dev.sxg.core.internal.url.PercentEncoding;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
  private final Set<String> barred = new HashSet<>();

  public ValidityStore(Workspace folder) throws IOException {
    this.folder = folder;
    this.state = folder.state();
    state.withdrawn.forEach(payload -> barred.add(anySpelling(payload)));
    Path place = folder.readable(folder.path(Serving.VALIDITY_PATH));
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
        } else if (isWithdrawal(file)) {
          withdrawn.add(version);
        }
      }
    }
  }

  public boolean hasWithdrawals() {
    return !withdrawn.isEmpty() || !state.withdrawn.isEmpty();
  }

  /** A withdrawn payload stays so under other headers, and under its URL's other spellings. */
  public boolean isWithdrawn(ExchangeHead head) {
    return hasWithdrawals()
        && (withdrawn.contains(head.version()) || barred.contains(anySpelling(payload(head))));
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
    state.supersede(name, old, now.getEpochSecond() + ANSWERED_SECONDS);
  }

  /** Notes what it takes to withdraw a current version without its exchange. Thread-safe. */
  public void note(ExchangeHead head) {
    if (answerable(head).isEmpty()) {
      state.digests.remove(head.version());
    } else {
      state.digests.put(head.version(), digest(head));
    }
  }

  /** Writes a version to the journal. Call this before its exchange appears. Thread-safe. */
  void announce(String name, ExchangeHead head, Duration lifetime, Instant now) throws IOException {
    long until = now.getEpochSecond() + ANSWERED_SECONDS;
    // A record with gaps may not know the version that is about to be replaced.
    ExchangeHead old =
        state.validityData && !state.complete ? folder.headOf(name).orElse(null) : null;
    if (old != null && old.url().equals(head.url()) && !old.version().equals(head.version())) {
      FolderRecord.Earlier earlier = new FolderRecord.Earlier(name, old.url(), until);
      state.earlier.put(old.version(), earlier);
      folder.journal(RecordText.earlier(old.version(), earlier));
    }
    note(head);
    FolderRecord.Announced next =
        new FolderRecord.Announced(
            new FolderRecord.Made(head.url(), head.version(), lifetime.toSeconds()), until);
    state.announced.put(name, next);
    folder.journal(RecordText.announced(state, name, next));
  }

  /** Returns whether a version on record can still be withdrawn without its exchange. */
  public boolean canWithdraw(FolderRecord.Made made) {
    return state.digests.containsKey(made.version()) && !withdrawn.contains(made.version());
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
      List<SignatureInfo> last =
          read(folder.readable(file(version))).map(ValidityData::signatures).orElse(List.of());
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

  /** Withdraws a noted version, and keeps its payload from being signed for its URL again. */
  public void withdraw(String url, String version) throws IOException {
    withdraw(version);
    state.withdrawn.add(url + " " + Objects.requireNonNull(state.digests.get(version)));
  }

  static boolean isWithdrawal(Path file) throws IOException {
    return Files.isRegularFile(file)
        && Files.size(file) <= WITHOUT_SIGNATURES
        && read(file).filter(ValidityData::isWithdrawn).isPresent();
  }

  private void retract(String version) throws IOException {
    if (!withdrawn.contains(version)) {
      folder.delete(file(version));
    }
  }

  private static Optional<ValidityData> read(Path file) throws IOException {
    try {
      return Optional.of(
          ValidityData.parse(
              SmallFiles.read(file, ValidityData.MAX_BYTES, Reason.VALIDITY_MALFORMED)));
    } catch (NoSuchFileException | SxgException e) {
      return Optional.empty();
    }
  }

  private Path file(String version) {
    return folder.path(Serving.VALIDITY_PATH.concat(version));
  }

  private static String payload(ExchangeHead head) {
    return head.url() + " " + digest(head);
  }

  /** Drops from a payload's URL all that may differ among the URLs of one file. */
  private static String anySpelling(String payload) {
    int space = payload.lastIndexOf(' ');
    String path = payload.substring(0, space).replaceFirst("\\?.*", "");
    return new String(PercentEncoding.decode(path), StandardCharsets.UTF_8)
            .replaceFirst("((?<=/)index)?\\.html$", "")
        + payload.substring(space);
  }

  private static String digest(ExchangeHead head) {
    return head.headers().getOrDefault("digest", "-").replace(" ", "");
  }
}
