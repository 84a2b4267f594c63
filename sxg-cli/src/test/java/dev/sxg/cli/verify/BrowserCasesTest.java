package dev.sxg.cli.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.cli.Cli;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import dev.sxg.testing.Tsv;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Exchanges that Chromium has judged, through the command. */
class BrowserCasesTest {
  private static final Path FOLDER = Needs.testdata("cases-browser");

  private static final Map<String, String> CODES =
      Map.ofEntries(
          Map.entry("ocsp-fraction", "ocsp.form-for-browser"),
          Map.entry("leaf-pss222", "cert.path-for-browser"),
          Map.entry("ocsp-empty-rext", "ocsp.form-for-browser"),
          Map.entry("leaf-empty-aia", "cert.syntax-for-browser"),
          Map.entry("leaf-printable-underscore", "cert.syntax-for-browser"),
          Map.entry("ca-nc-empty", "cert.syntax-for-browser"),
          Map.entry("root-critical-unknown", "cert.path-for-browser"),
          Map.entry("certurl-port-6000", "signature.cert-url-blocked"),
          Map.entry("url-creds", "url.credentials"),
          Map.entry("h-nested-spaces", "headers.nested"),
          Map.entry("sig-second-empty-sig", "signature.empty-parameter"),
          Map.entry("sct-in-ocsp", "sct.in-ocsp"));

  static List<Map<String, String>> rows() throws IOException {
    return Tsv.rows(FOLDER.resolve("cases.tsv"));
  }

  @ParameterizedTest
  @MethodSource("rows")
  void browsersGetTheListedVerdict(Map<String, String> row) {
    Run run = verify(row, "browser");
    String expected = CODES.getOrDefault(row.get("name"), "");
    run.exitedWith(row.get("expected").equals("valid") ? 0 : 1);
    assertEquals(expected, String.join(" ", Publisher.failures(run.out())));
  }

  @ParameterizedTest
  @MethodSource("rows")
  void theDraftRefusesNoneOfThem(Map<String, String> row) {
    verify(row, "draft").succeeded();
  }

  private static Run verify(Map<String, String> row, String profile) {
    List<String> args =
        new ArrayList<>(
            List.of(
                "verify",
                row.get("sxg"),
                "--trust=root.pem",
                "--json",
                "--chain=" + row.get("chain"),
                "--at=" + row.get("time"),
                "--profile=" + profile));
    if (row.get("rule").contains("--ct-logs")) {
      args.add("--ct-logs=logs.json");
    }
    return Cli.in(FOLDER).run(args.toArray(String[]::new));
  }
}
