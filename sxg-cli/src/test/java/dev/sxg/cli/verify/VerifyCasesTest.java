package dev.sxg.cli.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.cli.Cli;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import dev.sxg.testing.Tsv;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Exchanges that other tools made, through the command. */
class VerifyCasesTest {
  @TempDir Path scratch;

  @TestFactory
  Stream<DynamicTest> independentCases() throws IOException {
    return rows(Needs.testdata("cases"));
  }

  @TestFactory
  Stream<DynamicTest> referenceTools() throws IOException {
    return rows(Needs.shared("vectors/interop"));
  }

  private Stream<DynamicTest> rows(Path folder) throws IOException {
    List<Map<String, String>> rows = Tsv.rows(folder.resolve("cases.tsv"));
    assertFalse(rows.isEmpty());
    return rows.stream().map(row -> dynamicTest(row.get("name"), () -> check(folder, row)));
  }

  private void check(Path folder, Map<String, String> row) throws IOException {
    boolean valid = "valid".equals(row.get("expected"));
    Path payload = scratch.resolve(row.get("name") + ".payload");
    List<String> args = new ArrayList<>(List.of("verify", "--trust", "root.pem", "--json"));
    args.addAll(List.of(row.get("sxg"), "--chain=" + row.get("chain"), "--at=" + row.get("time")));

    Run plain = Cli.in(folder).run(args.toArray(new String[0])).exitedWith(valid ? 0 : 1);
    args.add("--payload-out=" + payload);
    Cli.in(folder).run(args.toArray(new String[0])).exitedWith(valid ? 0 : 1);

    assertTrue(plain.out().startsWith("{\"verdict\":\"" + row.get("expected") + "\",\"url\":"));
    assertEquals(1, plain.out().lines().count());
    assertEquals("", plain.err());
    assertEquals(valid, Files.exists(payload));
    if (valid) {
      String hash = HexFormat.of().formatHex(Sha256.of(Files.readAllBytes(payload)));
      assertEquals(row.get("payload_sha256"), hash);
    }
  }
}
