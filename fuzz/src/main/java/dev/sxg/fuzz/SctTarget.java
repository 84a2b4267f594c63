package dev.sxg.fuzz;

import static dev.sxg.fuzz.Target.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.cert.internal.ct.LogEntries;
import dev.sxg.cert.internal.ct.LogList;
import dev.sxg.cert.internal.ct.Sct;
import dev.sxg.cert.internal.ct.SctPolicy;
import dev.sxg.cert.internal.path.ValidationTime;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.file.Files;
import java.security.cert.X509Certificate;
import java.util.List;

/** Signed certificate timestamps, and the list of logs that they are judged by. */
final class SctTarget implements Target {
  private final X509Certificate leaf;
  private final X509Certificate issuer;
  private final byte[] logsJson;
  private final LogList logs;

  SctTarget(Site site) throws IOException {
    leaf = site.identity.chain().leaf();
    issuer = X509.issuerOfLeaf(site.identity.chain().certificates()).orElse(site.ca.root());
    logsJson = Files.readAllBytes(site.caFolder.resolve("ct-logs.json"));
    logs = LogList.parse(logsJson, "the seed");
  }

  @Override
  public List<byte[]> seeds() throws IOException {
    byte[] list = X509.extension(leaf, LogEntries.EMBEDDED_SCTS).octets();
    String withHistory =
        new String(logsJson, UTF_8)
            .replaceFirst("\"usable\"", "\"retired\"")
            .replaceFirst(
                "\"log_id\"",
                "\"previous_operators\":[{\"name\":\"A\",\"end_time\":\"2026-01-01T00:00:00Z\"}],$0");
    return List.of(list, Sct.membersOf(list).get(0), logsJson, withHistory.getBytes(UTF_8));
  }

  @Override
  public boolean accepts(byte[] input) throws SxgException {
    LogList list;
    try {
      list = LogList.parse(input, "the input");
    } catch (SxgException notLogs) {
      judge(Sct.parseList(Sct.join(Sct.membersOf(input))), logs);
      return true;
    }
    judge(List.of(), list);
    return true;
  }

  private void judge(List<Sct> scts, LogList list) {
    require(
        !SctPolicy.check(leaf, issuer, scts, List.of(), list, new ValidationTime(Site.NOW))
            .isEmpty(),
        "the policy gives a result");
  }
}
