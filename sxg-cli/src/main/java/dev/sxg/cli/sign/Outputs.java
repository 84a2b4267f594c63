package dev.sxg.cli.sign;

import dev.sxg.cli.Context;
import dev.sxg.cli.UsageException;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.report.internal.support.Json;
import dev.sxg.report.internal.support.Terminal;
import dev.sxg.site.SignedFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How the commands that sign tell of one exchange, or of a refusal. */
final class Outputs {
  private Outputs() {}

  /** Throws a refusal for this reason as wrong usage, with the flag that cures it. */
  static void asUsage(SxgException refusal, Reason reason, String hint) {
    if (refusal.reason().equals(reason)) {
      Check check = refusal.report().failures().get(0);
      throw new UsageException(check.message() + "; " + check.cure() + " (" + hint + ")");
    }
  }

  /** Says what was signed: on stdout, unless the exchange itself went there. */
  static void report(Context context, Path output, SignedFile signed, boolean json)
      throws IOException {
    String file = context.name(output);
    Instant lapses = signed.ocspUntil().orElse(null);
    if (json) {
      Map<String, @Nullable Object> line = new LinkedHashMap<>();
      line.put("action", "signed");
      line.put("file", file);
      line.put("url", signed.url());
      line.put("expires", signed.expires().toString());
      line.put("ocspUntil", Objects.toString(lapses, null));
      (Context.isDash(output) ? context.err() : context.out()).println(Json.line(line));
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
