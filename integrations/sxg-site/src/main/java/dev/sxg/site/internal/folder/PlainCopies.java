package dev.sxg.site.internal.folder;

import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.site.internal.run.FileOutcome;
import dev.sxg.site.internal.run.FileOutcome.Action;
import dev.sxg.site.internal.run.ParallelJobs;
import dev.sxg.site.internal.run.RunListener;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The plain files beside the exchanges. Each is copied from its exchange, so the two cannot differ,
 * and only those that the record lists are ever replaced or removed.
 */
public record PlainCopies(Workspace folder) {
  private static final int CHUNK = 65_536;

  /** Brings the copies of these exchanges up to date, and returns what stood in the way. */
  public List<FileOutcome> update(Map<String, FolderRecord.Made> signed, RunListener listener)
      throws IOException {
    List<FileOutcome> outcomes = Collections.synchronizedList(new ArrayList<>());
    List<String> names = new ArrayList<>();
    for (Map.Entry<String, FolderRecord.Made> entry : signed.entrySet()) {
      String name = entry.getKey();
      if (Layout.sourceName(name, entry.getValue().url()).equals(name)) {
        Path file = folder.path(name);
        if (name.toLowerCase(Locale.ROOT).endsWith(Layout.SUFFIX)) {
          outcomes.add(skipped(name, "a file of that name would pass for an exchange"));
        } else if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)
            || (isFile(file) && folder.state().plain.contains(name))) {
          names.add(name);
        } else {
          outcomes.add(skipped(name, "what is in its place is not on record as made here"));
        }
      }
    }
    if (folder.isDryRun()) {
      return outcomes;
    }
    folder.state().plain.addAll(names);
    folder.saveState();
    listener.expect(names.size());
    ParallelJobs.forEach(
        names,
        listener,
        name -> {
          try {
            copy(name);
          } catch (IOException e) {
            outcomes.add(ParallelJobs.refusal(name, e));
          }
        });
    return outcomes;
  }

  /** Removes a source's copy, if the record lists one. */
  public void remove(String name) throws IOException {
    if (folder.state().plain.remove(name) && isFile(folder.path(name))) {
      folder.delete(folder.path(name));
    }
  }

  public void removeAll() throws IOException {
    for (String name : List.copyOf(folder.state().plain)) {
      remove(name);
    }
  }

  private static FileOutcome skipped(String name, String why) {
    return FileOutcome.of(name, Action.SKIPPED, "no plain copy, as " + why);
  }

  private void copy(String name) throws IOException {
    if (!isCurrent(name)) {
      try (ExchangeFile exchange = open(name);
          AtomicFile copy = AtomicFile.create(folder.path(name))) {
        exchange.body().transferTo(copy.stream());
        copy.commit();
      }
    }
  }

  private boolean isCurrent(String name) throws IOException {
    if (!isFile(folder.path(name))) {
      return false;
    }
    try (ExchangeFile exchange = open(name);
        InputStream copy = Files.newInputStream(folder.path(name))) {
      InputStream signed = exchange.body();
      byte[] chunk;
      do {
        chunk = signed.readNBytes(CHUNK);
        if (!Arrays.equals(chunk, copy.readNBytes(CHUNK))) {
          return false;
        }
      } while (chunk.length == CHUNK);
      return true;
    }
  }

  private ExchangeFile open(String name) throws IOException {
    return ExchangeFile.open(folder.path(name.concat(Layout.SUFFIX)));
  }

  private static boolean isFile(Path file) {
    return Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS);
  }
}
