package dev.sxg.site.internal.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The record on disk. A run rewrites it only before and after it signs. In between it appends each
 * new version to a journal, before that version's exchange appears.
 */
final class RecordFiles implements Closeable {
  private final Path folder;
  private @Nullable OutputStream journal;

  RecordFiles(Path folder) {
    this.folder = folder;
  }

  Path record() {
    return folder.resolve(Layout.STATE);
  }

  FolderRecord read(Consumer<String> warn) throws IOException {
    FolderRecord state = RecordText.read(record(), warn);
    RecordText.readJournal(folder.resolve(Layout.JOURNAL), state, warn);
    return state;
  }

  /** Hands lines to the system in one unbuffered write, which a kill cannot take back. */
  synchronized void append(String lines) throws IOException {
    if (journal == null) {
      journal = Files.newOutputStream(folder.resolve(Layout.JOURNAL), CREATE, APPEND);
      journal.write(RecordText.FIRST_LINE.concat(lines).getBytes(UTF_8));
    } else {
      journal.write(lines.getBytes(UTF_8));
    }
  }

  /** Call this once the record holds all that the journal does. */
  void dropJournal() throws IOException {
    close();
    Files.deleteIfExists(folder.resolve(Layout.JOURNAL));
  }

  @Override
  public synchronized void close() throws IOException {
    if (journal != null) {
      journal.close();
      journal = null;
    }
  }
}
