package dev.sxg.acme;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PairFilesTest {
  @TempDir Path folder;

  @Test
  void aKillAfterAnyStepLeavesAPairThatTheNextRunMakesPlain() throws IOException {
    Set<String> seen = new TreeSet<>();
    for (int steps = 1; steps < 12; steps++) {
      Path own = Files.createDirectories(folder.resolve(steps + "/certs")).getParent();
      Path key = Files.writeString(own.resolve("key.pem"), "old");
      Files.setPosixFilePermissions(key, PosixFilePermissions.fromString("rw-r-----"));
      Path real = Files.writeString(own.resolve("certs/real.pem"), "old");
      Path certificate =
          Files.createSymbolicLink(own.resolve("chain.pem"), Path.of("certs/real.pem"));
      AtomicInteger left = new AtomicInteger(steps);
      Runnable kill = () -> Objects.checkIndex(0, left.decrementAndGet());
      try {
        new PairFiles(key, certificate, kill).install("new".getBytes(UTF_8), "new".getBytes(UTF_8));
        seen.add("finished");
      } catch (IndexOutOfBoundsException killed) {
        seen.add(Files.readString(key));
      }
      String kept = Files.readString(key);
      assertEquals(kept, Files.readString(certificate), "after step " + steps);

      new PairFiles(key, certificate, () -> {}).recover();
      assertEquals(
          List.of(kept, kept), List.of(Files.readString(key), Files.readString(certificate)));
      assertEquals(
          List.of(false, false, true),
          Stream.of(key, real, certificate).map(Files::isSymbolicLink).toList());
      assertEquals("rw-r-----", PosixFilePermissions.toString(Files.getPosixFilePermissions(key)));
      assertEquals(Set.of("key.pem", "chain.pem", "certs"), Set.of(own.toFile().list()));
    }
    assertEquals(Set.of("old", "new", "finished"), seen);
  }

  @Test
  void rootLeavesTheFilesToTheirOwner() throws IOException {
    assumeTrue(Files.getOwner(folder).getName().equals("root"), "only root gives files away");
    UserPrincipal gateway =
        folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("12345");
    Path key = Files.setOwner(Files.writeString(folder.resolve("key.pem"), "old"), gateway);
    Path certificate = Files.writeString(folder.resolve("chain.pem"), "old");
    Runnable stillTheirs =
        () -> assertEquals(gateway, assertDoesNotThrow(() -> Files.getOwner(key)));
    new PairFiles(key, certificate, stillTheirs)
        .install("new".getBytes(UTF_8), "new".getBytes(UTF_8));
    assertEquals("new", Files.readString(key));
    assertEquals(gateway, Files.getOwner(key));
  }
}
