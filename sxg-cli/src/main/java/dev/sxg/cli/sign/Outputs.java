package dev.sxg.cli.sign;

import dev.sxg.cli.Context;
import dev.sxg.cli.JsonLine;
import dev.sxg.report.internal.support.Terminal;
import dev.sxg.site.internal.sign.Signed;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Objects;

/** What the commands that write one exchange share. */
final class Outputs {
  private Outputs() {}

  /** Says what was signed: on stdout, unless the exchange itself went there. */
  static void report(Context context, Path output, Signed signed, boolean json) throws IOException {
    String file = context.name(output);
    Instant lapses = signed.ocspUntil();
    if (json) {
      JsonLine.print(
          Context.isDash(output) ? context.err() : context.out(),
          line -> {
            line.writeStringField("action", "signed");
            line.writeStringField("file", file);
            line.writeStringField("url", signed.url());
            line.writeStringField("expires", signed.expires().toString());
            line.writeStringField("ocspUntil", Objects.toString(lapses, null));
          });
    } else if (!Context.isDash(output)) {
      StringBuilder line = new StringBuilder("signed ").append(signed.url());
      line.append(" (").append(file).append("); expires ").append(signed.expires());
      if (lapses != null && lapses.isBefore(signed.expires())) {
        line.append("; the OCSP answer inside it holds only until ").append(lapses);
      }
      context.out().println(Terminal.safe(line));
    }
  }
}
