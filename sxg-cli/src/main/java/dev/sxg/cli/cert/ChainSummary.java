package dev.sxg.cli.cert;

import dev.sxg.cert.CertChain;
import dev.sxg.cli.Context;
import dev.sxg.report.internal.support.Json;
import dev.sxg.report.internal.support.Terminal;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Option;

/** Says what chain was written, and how long it holds. */
final class ChainSummary {
  @Option(names = "--json", description = "Print the result as one line of JSON.")
  private boolean json;

  void print(Context context, Path place, CertChain chain) {
    PrintWriter out = Context.isDash(place) ? context.err() : context.out();
    Instant notAfter = chain.leaf().getNotAfter().toInstant();
    Instant nextUpdate = chain.ocsp().orElseThrow().nextUpdate();
    if (json) {
      Map<String, Object> fields = new LinkedHashMap<>();
      fields.put("output", context.name(place));
      fields.put("hosts", chain.hosts());
      fields.put("notAfter", notAfter);
      fields.put("ocspNextUpdate", nextUpdate);
      out.println(Json.line(fields));
    } else {
      out.println(
          Terminal.safe(
              "Wrote " + context.name(place) + " for " + String.join(", ", chain.hosts()) + "."));
      out.println(
          "The certificate holds until "
              + notAfter
              + ", and its OCSP answer until "
              + nextUpdate
              + ".");
    }
  }
}
