package dev.sxg.cert.internal.support;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SmallFilesTest {
  private static final Reason REASON = Reason.CHAIN_TOO_LARGE;

  @TempDir Path folder;

  @Test
  void readsUpToTheLimit() throws IOException {
    Path file = Files.write(folder.resolve("file"), new byte[10]);
    assertEquals(10, SmallFiles.read(file, 10, REASON).length);
    assertEquals(
        REASON, assertThrows(SxgException.class, () -> SmallFiles.read(file, 9, REASON)).reason());
  }

  @Test
  void readsAPipe() throws IOException {
    Run.in(folder, Needs.program("mkfifo"), "pipe").succeeded();
    Path pipe = folder.resolve("pipe");
    new Thread(new FutureTask<>(() -> Files.write(pipe, new byte[100_000]))).start();
    assertEquals(100_000, SmallFiles.read(pipe, 1 << 20, REASON).length);
  }

  @Test
  void namesAFolderOrAMissingFile() {
    for (Path path : List.of(folder, folder.resolve("absent"))) {
      var failure = assertThrows(FileSystemException.class, () -> SmallFiles.read(path, 9, REASON));
      assertEquals(path.toString(), failure.getFile());
    }
  }
}
