package dev.sxg.cli.securitytxt;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sxg.cli.Cli;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import dev.sxg.testing.Tsv;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SecurityTxtCommandTest {
  private static final String NEW = "new --contact security@example.com";

  @TempDir Path folder;

  private Run sxg(String line) {
    return run(Cli.in(folder), line);
  }

  private static Run run(Cli cli, String line) {
    return cli.run(("securitytxt " + line).split(" "));
  }

  private static void assertHas(String part, String text) {
    assertTrue(text.contains(part), text);
  }

  @Test
  void everySharedCaseGetsItsExitCode() throws IOException {
    Path cases = Needs.shared("disclosure/securitytxt");
    for (Map<String, String> row : Tsv.rows(cases.resolve("expected.tsv"))) {
      String line =
          "check %s --kind %s --at %s --json"
              .formatted(row.get("file"), row.get("kind"), row.get("time"));
      Run run =
          run(Cli.in(cases), line + (row.get("key").isEmpty() ? "" : " --key " + row.get("key")));
      run.exitedWith(row.get("expected").equals("valid") ? 0 : 1);
      assertEquals(
          row.get("expected"), new ObjectMapper().readTree(run.out()).get("verdict").asText());
    }
  }

  @Test
  void anUncheckedSignatureFailsOnlyUnderStrict() {
    Cli cli = Cli.in(Needs.shared("disclosure/securitytxt"));
    String line = "check signed.txt --at 2026-01-15";
    assertHas("signature.not-checked", run(cli, line).succeeded().out());
    run(cli, line + " --strict").exitedWith(3);
    assertHas("only one input", run(cli, "check - --key -").exitedWith(2).err());
    run(cli, line + " --strict --key key-rsa.asc").succeeded();
    assertHas("minimal.txt", run(cli, line + " --key minimal.txt").exitedWith(2).err());
  }

  @Test
  void findingsCarryALineAndACureAndStayText() throws IOException {
    Cli cli = Cli.in(folder).stdin("# hello\nContact: evil\nX-Note:a\u202eb\n");
    JsonNode finding =
        new ObjectMapper().readTree(run(cli, "check - --json").out()).get("findings").get(0);
    assertEquals("uri.no-scheme", finding.get("code").asText());
    assertEquals("error", finding.get("level").asText());
    assertEquals(2, finding.get("line").asInt());
    assertHas("mailto:", finding.get("cure").asText());
    assertFalse(run(cli, "check -").exitedWith(1).out().contains("\u202e"));
  }

  @Test
  void newWritesEitherKindAndKeepsWhatExists() throws IOException {
    Cli cli = Cli.in(folder).at(Instant.parse("2026-01-15T12:00:00Z"));
    assertEquals(
        "Contact: mailto:security@example.com\nPreferred-Languages: en, de\n"
            + "Expires: 2026-07-14T00:00:00Z\n",
        run(cli, NEW + " --languages en,de").succeeded().out());
    run(cli, NEW + " --expires +1d -o canary.txt").succeeded();
    assertHas("--force", run(cli, NEW + " -o canary.txt").exitedWith(2).err());
    Run refused = run(cli, NEW + " --policy https://a/\nHiring:x -o canary.txt --force");
    assertHas("field.line-break", refused.exitedWith(1).err());
    assertHas("Fri, 16 Jan 2026 12:00:00 +0000", Files.readString(folder.resolve("canary.txt")));
    assertHas("expires.far", run(cli, NEW + " --expires +400d -o canary.txt --force").err());
    assertHas("2027", Files.readString(folder.resolve("canary.txt")));
  }

  @Test
  void aFolderNeedsAFileOfEitherKind() {
    assertHas("file.missing", sxg("check .").exitedWith(1).out());
    sxg(NEW + " -o site/.well-known/security.txt").succeeded();
    sxg(NEW + " -o tree/canary.txt").succeeded();
    assertEquals(2, sxg("check site tree --json").succeeded().out().lines().count());
    sxg("check site --kind canary").exitedWith(1);
    sxg("check .").exitedWith(1);
    assertHas("valid", sxg("check absent.txt site").exitedWith(2).out());
  }

  @Test
  void aFileIsCheckedForWhereItWillBePublished() {
    sxg(NEW + " --canonical https://example.com/.well-known/security.txt -o s.txt").succeeded();
    sxg("check s.txt --strict --url https://example.com").succeeded();
    assertHas("canonical.mismatch", sxg("check s.txt --url https://a.example").exitedWith(1).out());
    sxg("check . --url https://example.com").exitedWith(2);
    sxg("check ftp://localhost/").exitedWith(2);
  }

  @Test
  void aHugeFileIsRefusedInASmallHeap() throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(folder.resolve("huge.txt").toFile(), "rw")) {
      file.setLength(200 << 20);
    }
    Run run = Cli.in(folder).fork(List.of("-Xmx64m"), "securitytxt", "check", "huge.txt");
    assertHas("limit.size", run.exitedWith(1).out());
  }

  private Run gpg(String arguments) {
    String common = " --homedir . --batch --pinentry-mode loopback --passphrase s3cret ";
    return Run.in(folder, (Needs.program("gpg") + common + arguments).split(" ")).succeeded();
  }

  @Test
  void signsWithAProtectedKeyAndLosesNothing() throws IOException {
    Files.writeString(folder.resolve("gpg-agent.conf"), "s2k-count 65536\n");
    try {
      gpg("--quick-gen-key security@example.com ed25519 sign never");
      gpg("-o secret.asc --armor --export-secret-keys");
      gpg("-o public.gpg --export");
      sxg(NEW + " -o s.txt").succeeded();
      String text = Files.readString(folder.resolve("s.txt"));
      String sign = "sign s.txt --key secret.asc";
      Cli knowing = Cli.in(folder).env("SXG_PASSPHRASE", "s3cret");

      assertHas("key.passphrase", sxg(sign + " -o s.txt --force").exitedWith(1).err());
      assertHas("--force", run(knowing, sign + " -o s.txt").exitedWith(2).err());
      assertHas("the key", run(knowing, sign + " -o secret.asc --force").exitedWith(2).err());
      assertHas("expires.format", run(knowing, sign + " --kind canary").exitedWith(1).err());
      assertHas(text, run(knowing, sign).succeeded().out());
      assertEquals(text, Files.readString(folder.resolve("s.txt")));

      Files.writeString(folder.resolve("phrase"), "\ufeffs3cret\r\n");
      sxg(sign + " --passphrase-file phrase -o s.txt --force").succeeded();
      assertHas("signature.verified", sxg("check s.txt --key public.gpg").succeeded().out());
      assertEquals(text, gpg("--decrypt s.txt").out());
    } finally {
      Run.in(folder, Needs.program("gpgconf"), "--homedir", ".", "--kill", "gpg-agent");
    }
  }

  @Test
  void aCanaryAboveDoesNotPassForASecurityTxt() throws IOException {
    Files.createDirectory(folder.resolve("site"));
    sxg(NEW + " -o canary.txt").succeeded();
    assertHas("site has no security.txt", sxg("check site").succeeded().err());
    assertHas("file.missing", sxg("check site --kind security").exitedWith(1).out());
    assertEquals("", sxg("check site --kind canary").succeeded().err());
    sxg(NEW + " -o site/.well-known/security.txt").succeeded();
    assertEquals("", sxg("check site").succeeded().err());
  }
}
