package dev.sxg.cli.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cli.Cli;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class SeveralInputsTest {
  private static final String ODD = "a<&\"\u0001.sxg";

  @TempDir Path folder;

  @BeforeEach
  void sign() throws IOException {
    Files.writeString(Files.createDirectory(folder.resolve("site")).resolve("a.txt"), "hello");
    run("sign site --url https://example.org/ --dev -o out").succeeded();
    run("sign site/a.txt --url https://example.org/a --dev -o good.sxg").succeeded();
    byte[] damaged = Files.readAllBytes(folder.resolve("good.sxg"));
    damaged[damaged.length - 1] ^= 1;
    Files.write(folder.resolve(ODD), damaged);
  }

  @Test
  void verifyJudgesEveryInputAndExitsWithTheWorst() throws Exception {
    run("verify out good.sxg --dev --offline").succeeded();
    assertEquals(
        3,
        run("verify " + ODD + " out good.sxg --dev --offline --json")
            .exitedWith(1)
            .out()
            .lines()
            .count());
    Files.copy(folder.resolve("out/a.txt.sxg"), folder.resolve("alone.sxg"));
    run("verify none.sxg " + ODD + " out alone.sxg --dev --offline --junit r.xml").exitedWith(2);
    assertEquals(
        List.of(
            "none.sxg error folder.unreadable",
            "a<&\"\\u0001.sxg failure payload.mismatch",
            "out/a.txt.sxg",
            "alone.sxg error chain.unavailable"),
        tests("4 1 2"));
  }

  @Test
  void thePageCountsAnInputThatIsMissing() throws IOException {
    run("verify good.sxg none.sxg --dev --offline --html r.html").exitedWith(2);
    String page = Files.readString(folder.resolve("r.html"));
    assertTrue(page.contains("<title>undetermined") && page.contains("folder.unreadable"), page);
  }

  @Test
  void aFolderOfAdvisoriesGoesOnPastAFileThatIsMissing() throws IOException {
    Files.createSymbolicLink(folder.resolve("site/a.json"), folder.resolve("none"));
    Files.writeString(folder.resolve("site/b.json"), "{");
    String said = run("csaf check site").exitedWith(2).out();
    assertTrue(said.contains("file.unreadable") && said.contains("json.syntax"), said);
  }

  @Test
  void lintVerifiesOnlyWhenToldWhomToTrust() throws Exception {
    run("dev-cert example.org -o other").succeeded();
    run("lint out out/a.txt.sxg").succeeded();
    run("lint out out/a.txt.sxg --dev --offline").succeeded();
    run("lint out good.sxg --trust other/root.pem --offline --junit r.xml").exitedWith(1);
    assertEquals(
        List.of("out/a.txt.sxg failure cert.untrusted", "good.sxg failure lint.cert-url"),
        tests("2 2 0"));
    Run piped =
        Cli.in(folder)
            .stdin(Files.readAllBytes(folder.resolve("good.sxg")))
            .run("lint", "-", "--trust", "other/root.pem");
    assertTrue(piped.exitedWith(1).out().contains("cert.untrusted"), piped.out());
  }

  @Test
  void noReportReplacesAnInputOrAnotherOutput() {
    for (String command :
        List.of(
            "verify out good.sxg --junit good.sxg",
            "lint good.sxg --junit good.sxg",
            "lint out --junit out/a.txt.sxg",
            "verify out --html out/a.txt.sxg",
            "verify out --junit r --html r",
            "verify good.sxg good.sxg --payload-out p",
            "verify - -")) {
      run(command + " --dev --offline").exitedWith(2);
    }
    assertTrue(run("verify good.sxg --dev --junit -").succeeded().out().startsWith("<?xml"));
  }

  private List<String> tests(String counts) throws Exception {
    Element suite =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("r.xml").toFile())
            .getDocumentElement();
    assertEquals(
        counts,
        String.join(
            " ", Stream.of("tests", "failures", "errors").map(suite::getAttribute).toList()));
    List<String> found = new ArrayList<>();
    NodeList tests = suite.getElementsByTagName("testcase");
    for (int i = 0; i < tests.getLength(); i++) {
      Element test = (Element) tests.item(i);
      Element fault = (Element) test.getElementsByTagName("*").item(0);
      found.add(
          test.getAttribute("name")
              + (fault == null ? "" : " " + fault.getTagName() + " " + fault.getAttribute("type")));
    }
    return found;
  }

  private Run run(String command) {
    return Cli.in(folder).run(command.split(" "));
  }
}
