package dev.sxg.cli.cert;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.cli.Context;
import dev.sxg.cli.JsonLine;
import dev.sxg.report.internal.support.Terminal;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import picocli.CommandLine.Option;

/** Says what chain was written, and how long it holds. */
final class ChainSummary {
  @Option(names = "--json", description = "Print the result as one line of JSON.")
  private boolean json;

  void print(Context context, Path place, CertChain chain) throws IOException {
    PrintWriter out = Context.isDash(place) ? context.err() : context.out();
    Instant notAfter = X509.notAfter(chain.leaf());
    Instant nextUpdate = chain.ocsp().orElseThrow().nextUpdate();
    if (json) {
      JsonLine.print(
          out,
          line -> {
            line.writeStringField("output", context.name(place));
            line.writeFieldName("hosts");
            line.writeArray(chain.hosts().toArray(String[]::new), 0, chain.hosts().size());
            line.writeStringField("notAfter", notAfter.toString());
            line.writeStringField("ocspNextUpdate", nextUpdate.toString());
          });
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
