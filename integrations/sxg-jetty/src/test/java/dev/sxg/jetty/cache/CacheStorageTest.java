package dev.sxg.jetty.cache;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CacheStorageTest extends WithCacheRig {

  @Test
  void neverServesADamagedFile() throws IOException {
    Random random = new Random(15);
    for (int size : List.of(2_000, 600_000)) {
      String text = "x".repeat(size);
      rig.publish("/a", text);
      for (int round = 0; round < 4; round++) {
        rig.cache.purgePublisher(CacheRig.ORIGIN);
        assertEquals(text, rig.read("/a"));
        Path file = rig.files().get(0);
        byte[] bytes = Files.readAllBytes(file);
        bytes[random.nextInt(bytes.length)] ^= 1;
        Files.write(
            file,
            Arrays.copyOf(
                bytes, List.of(bytes.length, bytes.length, bytes.length / 2, 0).get(round)));
        // A small file is in memory until then, and a large one is read each time.
        if (size < 10_000) {
          rig.restart(builder -> builder);
        }
        long before = rig.fetches("/a");
        assertEquals(text, rig.read("/a"));
        assertEquals(before + 1, rig.fetches("/a"));
      }
    }
  }

  @Test
  void staysWithinItsSizeAndKeepsWhatIsInUse() throws IOException {
    int limit = 512 * 1024;
    rig.restart(builder -> builder.diskSize(limit));
    rig.publish("/hot", "hot");
    for (int i = 0; i < 40; i++) {
      rig.publish("/" + i, "x".repeat(30_000));
      rig.read("/hot");
      rig.read("/" + i);
      assertTrue(rig.files().stream().mapToLong(file -> file.toFile().length()).sum() <= limit);
    }
    assertEquals(1, rig.fetches("/hot"));
    assertTrue(rig.files().size() > 8);
    rig.publish("/large", "x".repeat(200_000));
    assertEquals("cache.too-large", rig.refusal("/large"));
  }

  @Test
  void servesWhatItHasWhenItCannotWrite() throws IOException {
    rig.publish("/a", "hello");
    rig.publish("/b", "there");
    rig.read("/a");
    Path temporary = rig.folder.resolve("tmp");
    Files.delete(temporary);
    assertEquals("cache.storage", rig.refusal("/b"));
    assertEquals("hello", rig.read("/a"));
    assertEquals(
        List.of("cache.storage"),
        rig.cache.problems().stream().map(check -> check.reason().code()).toList());
    Files.createDirectory(temporary);
    rig.pass(Duration.ofSeconds(11));
    assertEquals("there", rig.read("/b"));
    assertEquals(List.of(), rig.cache.problems());
  }

  @Test
  void keepsAFileThatCannotBeOpenedForAWhile() throws IOException {
    String text = "x".repeat(300_000);
    rig.publish("/a", text);
    rig.read("/a");
    rig.down = true;
    Path file = rig.files().get(0);
    Path aside = Files.move(file, folder.resolve("aside"));
    // Opening a link to itself fails in the same way as opening with no descriptor left.
    Files.createSymbolicLink(file, file);
    assertEquals("cache.storage", rig.refusal("/a"));
    Files.move(aside, file, StandardCopyOption.REPLACE_EXISTING);
    assertEquals(text, rig.read("/a"));
  }

  @Test
  void takesNoFolderThatIsInUseOrNewerOrNotItsOwn() throws IOException {
    Files.writeString(Files.createDirectory(folder.resolve("home")).resolve("notes.txt"), "mine");
    Files.writeString(
        Files.createDirectory(folder.resolve("newer")).resolve("format"), "sxg cache 2");
    Map.of("cache", "another cache", "home", "not a cache's", "newer", "sxg cache 1")
        .forEach(
            (name, cause) -> {
              VerifyingCache.Builder builder =
                  VerifyingCache.builder("https://cdn.test", folder.resolve(name))
                      .publisher(CacheRig.ORIGIN);
              assertTrue(
                  assertThrows(IOException.class, () -> builder.build(rig.trust))
                      .getMessage()
                      .contains(cause));
            });
  }
}
