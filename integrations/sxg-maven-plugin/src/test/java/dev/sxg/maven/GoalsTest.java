package dev.sxg.maven;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.DevCa;
import dev.sxg.report.Reason;
import dev.sxg.site.SigningReasons;
import dev.sxg.site.SiteReport;
import dev.sxg.testing.OpensslCa;
import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugin.logging.SystemStreamLog;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The goals' choices and refusals, without the cost of starting Maven. */
class GoalsTest {
  @TempDir Path project;
  private final SignMojo sign = new SignMojo();
  private final VerifyMojo verify = new VerifyMojo();
  private final List<String> logged = new ArrayList<>();

  @BeforeEach
  void configure() throws IOException {
    write("site/a.txt", "a");
    sign.source = file("site");
    sign.classes = file("classes");
    for (SiteMojo goal : List.of(sign, verify)) {
      goal.basedir = project.toFile();
      goal.output = file("out");
      goal.devFolder = file(".sxg-dev");
      goal.url = "https://example.org/";
      goal.dev = true;
      goal.mavenOffline = true;
      goal.setLog(
          new SystemStreamLog() {
            @Override
            public void info(CharSequence line) {
              logged.add(line.toString());
            }

            @Override
            public void debug(CharSequence line) {}

            @Override
            public void debug(Throwable cause) {}
          });
    }
  }

  @Test
  void skipDoesNothing() throws Exception {
    sign.skip = true;
    verify.skip = true;
    sign.execute();
    verify.execute();
    assertFalse(file("out").exists() || file(".sxg-dev").exists());
  }

  @Test
  void aMissingOrWrongSettingIsNamedBeforeAKeyIsMade() {
    sign.url = null;
    assertFails(sign, "<url>");
    sign.config = file("sxg.toml");
    assertFails(sign, "sxg.toml");
    sign.config = null;
    sign.url = "http://example.org/";
    assertFails(sign, "url.");
    sign.url = "https://example.org/";
    sign.output = sign.source;
    assertFails(sign, "a folder of its own");
    sign.source = file("none");
    assertFails(sign, "<source>");
    sign.key = "key.pem";
    assertFails(sign, "<dev>");
    sign.key = null;
    sign.dev = false;
    assertFails(sign, "<key>");
    assertFails(verify, "<folder>");
    assertFalse(file(".sxg-dev").exists());
  }

  @Test
  void bothGoalsTakeTheUrlFromTheConfiguration() throws Exception {
    sign.url = null;
    sign.config = write("sxg.toml", "version = 1\nurl = \"https://example.org/docs/\"\n");
    sign.execute();
    assertFails(verify, Reason.URL_UNEXPECTED.code());
    verify.url = null;
    verify.config = sign.config;
    verify.execute();
    write("sxg.toml", "version = 1\nurl = \"https://example.org/other/\"\n");
    assertFails(verify, Reason.URL_UNEXPECTED.code());
  }

  @Test
  void aRefusedFileFailsTheBuildAndTheRestIsSigned() throws IOException {
    write("site/.well-known/security.txt", "nonsense");
    assertFails(sign, "security.txt: " + SigningReasons.INVALID_DOCUMENT.code());
    assertTrue(file("out/a.txt.sxg").exists());
  }

  @Test
  void trustAndTransparencyAreTheUsersChoice() throws Exception {
    sign.execute();
    verify.dev = false;
    assertFails(verify, Reason.CERT_UNTRUSTED.code(), "<dev>");
    verify.trust = new File[] {file(".sxg-dev/root.pem")};
    verify.execute();
    verify.ctLogs = ".sxg-dev/ct-logs.json";
    verify.execute();
    DevCa.open(project.resolve("other"), InstantSource.system());
    verify.ctLogs = "other/ct-logs.json";
    assertFails(verify, Reason.SCT_POLICY.code());
    verify.skipCt = true;
    assertFails(verify, "contradict");
  }

  @Test
  void anOfflineBuildFetchesNothing() throws Exception {
    try (ServerSocketChannel origin = ServerSocketChannel.open()) {
      origin.bind(new InetSocketAddress("127.0.0.1", 0)).configureBlocking(false);
      sign.url = "https://127.0.0.1:" + origin.socket().getLocalPort() + "/";
      sign.execute();
      Files.createDirectory(project.resolve("alone"));
      Files.copy(project.resolve("out/a.txt.sxg"), project.resolve("alone/a.txt.sxg"));
      verify.url = sign.url;
      verify.folder = file("alone");
      verify.allowPrivate = true;
      assertFails(verify, "undetermined", Reason.CHAIN_UNAVAILABLE.code(), "offline");
      verify.ctLogs = sign.url + "logs.json";
      assertFails(verify, "offline", "<ctLogs>");
      assertNull(origin.accept());
    }
  }

  @Test
  void anOwnCaIsAskedForOcspUnlessOffline() throws Exception {
    try (OpensslCa ca = new OpensslCa(project)) {
      sign.dev = false;
      sign.cert = ca.issue("example.org").toFile();
      sign.key = ca.key("example.org").toString();
      assertFails(sign, Reason.OCSP_UNAVAILABLE.code(), "offline");
      sign.mavenOffline = false;
      sign.execute();
      verify.dev = false;
      verify.trust = new File[] {ca.root().toFile()};
      verify.execute();
    }
  }

  @Test
  void anEmptyFolderDoesNotPass() throws Exception {
    sign.execute();
    verify.folder = file("site");
    assertFails(verify, SiteReport.EMPTY.code());
  }

  @Test
  void aKeyAmongTheSourcesIsNotSigned() throws Exception {
    sign.execute();
    Files.copy(project.resolve(".sxg-dev/key.pem"), project.resolve("site/key.pem"));
    sign.dev = false;
    sign.key = "site/key.pem";
    assertFails(sign, "<cert>");
    sign.cert = file(".sxg-dev/cert.pem");
    sign.execute();
    assertFalse(file("out/key.pem.sxg").exists());
    assertTrue(logged.stream().anyMatch(line -> line.startsWith("skipped key.pem")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"out/.ca", "classes/.ca", "src/main/webapp/.ca", "site/ca"})
  void noKeyIsMadeInAPublishedFolder(String place) {
    sign.devFolder = file(place);
    assertFails(sign, "would be published");
    assertFalse(file(place).exists());
  }

  @Test
  void aCopyOfAKeyAmongTheClassesFailsTheBuild() throws Exception {
    sign.execute();
    Path classes = Files.createDirectory(project.resolve("classes"));
    Files.copy(project.resolve(".sxg-dev/root.pem"), classes.resolve("root.pem"));
    sign.execute();
    Files.copy(project.resolve(".sxg-dev/key.pem"), classes.resolve("copied"));
    assertFails(sign, "copied", "would be packaged");
    sign.dev = false;
    sign.key = ".sxg-dev/key.pem";
    assertFails(sign, "copied", "would be packaged");
  }

  private File file(String name) {
    return project.resolve(name).toFile();
  }

  private File write(String name, String text) throws IOException {
    Files.createDirectories(project.resolve(name).getParent());
    return Files.writeString(project.resolve(name), text).toFile();
  }

  private static void assertFails(SiteMojo goal, String... parts) {
    String message = assertThrows(MojoFailureException.class, goal::execute).getMessage();
    for (String part : parts) {
      assertTrue(message.contains(part), message);
    }
  }
}
