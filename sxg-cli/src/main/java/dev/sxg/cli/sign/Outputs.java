package dev.sxg.cli.sign;

import dev.sxg.cli.Context;
import dev.sxg.cli.JsonLine;
import dev.sxg.cli.Terminal;
import dev.sxg.cli.UsageException;
import dev.sxg.core.ExchangeHead;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;

/** What the commands that write one exchange share. */
final class Outputs {
  private Outputs() {}

  static void refuseSame(Path output, Path input, String what) throws IOException {
    boolean files = !Context.isDash(output) && !Context.isDash(input);
    if (files
        && Files.isRegularFile(output)
        && Files.exists(input)
        && Files.isSameFile(output, input)) {
      throw new UsageException("-o would replace " + what + "; name another file");
    }
  }

  /** Says what was written: on stdout, unless the exchange itself went there. */
  static void report(Context context, Path output, ExchangeHead head, Instant expires, boolean json)
      throws IOException {
    PrintWriter out = Context.isDash(output) ? context.err() : context.out();
    String file = context.name(output);
    if (json) {
      JsonLine.print(
          out,
          line -> {
            line.writeStringField("action", "signed");
            line.writeStringField("file", file);
            line.writeStringField("url", head.url());
            line.writeStringField("expires", expires.toString());
          });
    } else if (!Context.isDash(output)) {
      out.println(
          Terminal.safe(
              String.join("", "signed ", head.url(), " (", file, ") until ", expires.toString())));
    }
  }
}
