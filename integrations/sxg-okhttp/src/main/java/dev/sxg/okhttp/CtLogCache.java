package dev.sxg.okhttp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.CtLogList;
import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HexFormat;
import java.util.Optional;

/**
 * A published list of CT logs, kept on disk and fetched again daily. Like Chrome, it uses no list
 * that is more than 70 days old. Immutable, and safe for several processes at once.
 *
 * <p>Use only a list whose publisher allows you to enforce transparency with it. Google's terms do
 * not allow that for {@link #CHROME}.
 */
public final class CtLogCache {
  /**
   * Where Chrome's list is published. Google's <a
   * href="https://googlechrome.github.io/CertificateTransparency/log_lists.html">terms</a> offer it
   * to those who submit certificates or monitor logs, and forbid other clients than Chrome to
   * enforce transparency with it unless they have written permission. Google may serve such clients
   * a <a href="https://googlechrome.github.io/CertificateTransparency/3p_libraries.html">frozen
   * list</a> that lacks newer logs and has two mimic logs, whose SCTs never count here.
   */
  public static final String CHROME = "https://www.gstatic.com/ct/log_list/v3/log_list.json";

  private static final Duration REFRESH = Duration.ofDays(1);
  private static final Duration OLDEST = Duration.ofDays(70);

  private final String url;
  private final Path file;
  private final InstantSource clock;

  private record Copy(CtLogList list, Instant fetched) {
    boolean isUsable(Instant now) {
      Instant published = list.timestamp().filter(fetched::isAfter).orElse(fetched);
      return !now.isAfter(published.plus(OLDEST));
    }

    boolean isRecent(Instant now) {
      return !now.isBefore(fetched) && now.isBefore(fetched.plus(REFRESH));
    }
  }

  private CtLogCache(String url, Path file, InstantSource clock) {
    this.url = url;
    this.file = file;
    this.clock = clock;
  }

  /** Keeps the list at a URL in a folder, which is made when needed and must be the user's own. */
  public static CtLogCache of(String url, Path folder, InstantSource clock) {
    String name = HexFormat.of().formatHex(Sha256.of(url.getBytes(UTF_8)), 0, 8);
    return new CtLogCache(url, folder.resolve("ct-logs-v3-" + name + ".json"), clock);
  }

  /** Returns the copy on disk, unless it is missing, damaged or too old. It fetches nothing. */
  public Optional<CtLogList> stored() {
    return usableCopy(clock.instant()).map(Copy::list);
  }

  /**
   * Returns the copy on disk if it is under a day old, or else a new one, or else the old one.
   *
   * @throws IOException if there is no copy to use and none can be fetched
   */
  public CtLogList load(Fetcher fetcher) throws IOException {
    Instant now = clock.instant();
    Optional<Copy> copy = usableCopy(now);
    if (copy.isPresent() && copy.get().isRecent(now)) {
      return copy.get().list();
    }
    try {
      byte[] json = fetcher.ctLogBytes(url);
      CtLogList list = CtLogList.parse(json, url);
      if (!new Copy(list, now).isUsable(now)) {
        throw new IOException("the list is more than " + OLDEST.toDays() + " days old");
      }
      store(json, now);
      return list;
    } catch (IOException e) {
      return copy.orElseThrow(() -> e).list();
    }
  }

  private Optional<Copy> usableCopy(Instant now) {
    try {
      Instant fetched = Files.getLastModifiedTime(file).toInstant();
      byte[] json = SmallFiles.read(file, CtLogList.MAX_BYTES, Reason.SCT_LOG_LIST);
      Copy copy = new Copy(CtLogList.parse(json, file.toString()), fetched);
      return copy.isUsable(now) ? Optional.of(copy) : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private void store(byte[] json, Instant now) {
    try {
      Files.createDirectories(file.toAbsolutePath().getParent());
      AtomicFile.write(file, json);
      Files.setLastModifiedTime(file, FileTime.fromMillis(now.toEpochMilli()));
    } catch (IOException e) {
      // A folder that can't be written costs a fetch each time, and nothing more.
      return;
    }
  }
}
