package dev.sxg.cli.sign;

import static dev.sxg.cli.sign.Site.assertSays;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.core.ExchangeHead;
import dev.sxg.core.Verifier;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Kills, full disks and rivals, with real processes. */
class InterruptionTest {
  private static final int FILES = 40;
  private static final List<String> QUICK = List.of("-XX:TieredStopAtLevel=1", "-Dsxg.ecdsa=java");
  private static final String SIGN = "sign site --url https://example.org/ --dev -o out";

  @TempDir Path home;

  @Test
  void twentyKillsLeaveNoBrokenExchangeAndTheNextRunFinishes() throws Exception {
    ExecutorService lanes = Executors.newFixedThreadPool(2);
    try {
      Future<Integer> one = lanes.submit(() -> killTenTimes(1));
      Future<Integer> two = lanes.submit(() -> killTenTimes(2));
      assertTrue(one.get() + two.get() >= 10, "most kills must land while the run is at work");
    } finally {
      lanes.shutdown();
    }
  }

  @Test
  void aFullDiskLeavesEveryFileWhole() throws IOException {
    Site site = new Site(home).put("a.bin", new byte[200_000]);
    site.sign().succeeded();
    site.put("a.bin", new byte[300_000]);
    List<String> command = new ArrayList<>(List.of("sh", "-c", "ulimit -f 100; exec \"$@\"", "sh"));
    command.addAll(child(site, SIGN).command());
    assertSays(Run.in(home, Map.of(), command).exitedWith(2), "larger than the file system");
    assertEquals(200_000, site.text("a.bin").length());
    assertEquals(List.of(), leftovers(site));
    site.sign().succeeded();
    assertEquals(300_000, site.text("a.bin").length());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSecondProcessWaitsAndShowsProgressOnlyOnATerminal(boolean terminal) throws Exception {
    Site site = new Site(home).put("a.txt", "old").put("b.txt", "b");
    site.sign().succeeded();
    site.put("a.txt", "new");
    ProcessBuilder command = child(site, SIGN);
    command.command().add(1, "-Dsxg.stderr.terminal=" + terminal);
    Process second;
    try (FileChannel first =
        FileChannel.open(site.out.resolve(".sxg-lock"), StandardOpenOption.WRITE)) {
      first.lock();
      second = command.start();
      assertTrue(second.errorReader(UTF_8).readLine().contains("another run"));
      // This also makes the run a long one.
      assertFalse(second.waitFor(600, TimeUnit.MILLISECONDS));
      assertEquals("old", site.text("a.txt"));
    }
    List<String> shown = second.errorReader(UTF_8).lines().filter(line -> !line.isBlank()).toList();
    assertEquals(0, second.waitFor());
    assertEquals(terminal, !shown.isEmpty());
    assertTrue(shown.stream().allMatch(line -> line.startsWith("Signing")), shown::toString);
    assertEquals("new", site.text("a.txt"));
  }

  @Test
  void runsInOneProcessTakeTurns() throws Exception {
    Site site = new Site(home);
    write(site, 0);
    ExecutorService threads = Executors.newFixedThreadPool(2);
    try {
      Future<Run> one = threads.submit(() -> site.sign());
      Future<Run> two = threads.submit(() -> site.sign());
      String both = one.get().succeeded().out() + two.get().succeeded().out();
      assertTrue(both.contains("0 signed, " + FILES + " unchanged"), both);
    } finally {
      threads.shutdown();
    }
  }

  /** Returns how many runs died before their end. */
  private int killTenTimes(int seed) throws Exception {
    Random random = new Random(seed);
    Site site = new Site(home.resolve("lane" + seed));
    write(site, 0);
    site.sign("--validity-data").succeeded();
    int killed = 0;
    int edition = 0;
    for (int round = 0; round < 10; round++) {
      site.pass(Duration.ofHours(12));
      boolean renew = round % 3 == 2;
      if (!renew) {
        write(site, ++edition);
      }
      if (round % 4 == 3) {
        Files.delete(site.out.resolve(".sxg-state"));
      }
      Path watched = site.exchange(name(random.nextInt(FILES * 3 / 4)));
      FileTime before = Files.getLastModifiedTime(watched);
      Process run = child(site, renew ? "renew out --dev" : SIGN).start();
      try {
        while (run.isAlive() && Files.getLastModifiedTime(watched).equals(before)) {
          LockSupport.parkNanos(1_000_000);
        }
        LockSupport.parkNanos(random.nextInt(2_000_000));
      } finally {
        run.destroyForcibly();
      }
      int exitCode = run.waitFor();
      assertTrue(exitCode == 0 || exitCode == 137, "exit code " + exitCode);
      killed += exitCode == 0 ? 0 : 1;
      Verifier verifier = site.verifier();
      for (int i = 0; i < FILES; i++) {
        byte[] payload = Site.payload(verifier, site.exchange(name(i)));
        assertArrayEquals(content(payload[0], i), payload);
      }
    }
    site.sign().succeeded();
    Verifier verifier = site.verifier();
    for (int i = 0; i < FILES; i++) {
      assertArrayEquals(content(edition, i), Site.payload(verifier, site.exchange(name(i))));
      ExchangeHead head = site.head(name(i));
      assertEquals(head.signatures().toString(), site.validity(head).signatures().toString());
    }
    assertEquals(List.of(), leftovers(site));
    return killed;
  }

  private static ProcessBuilder child(Site site, String words) {
    return site.cli().child(QUICK, (words + " --date " + site.now).split(" ", -1));
  }

  private static void write(Site site, int edition) throws IOException {
    for (int i = 0; i < FILES; i++) {
      site.put(name(i), content(edition, i));
    }
  }

  private static String name(int number) {
    return "d" + number / 10 + "/" + number % 10 + ".bin";
  }

  private static byte[] content(int edition, int number) {
    byte[] bytes = new byte[20_000 + number * 1000];
    Arrays.fill(bytes, (byte) edition);
    return bytes;
  }

  private static List<Path> leftovers(Site site) throws IOException {
    try (Stream<Path> files = Files.walk(site.out)) {
      return files.filter(file -> file.toString().endsWith(".tmp")).toList();
    }
  }
}
