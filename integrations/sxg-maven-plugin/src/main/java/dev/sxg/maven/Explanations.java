package dev.sxg.maven;

import dev.sxg.cert.DevCa;
import dev.sxg.cert.internal.support.FileFailures;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import dev.sxg.report.internal.support.Terminal;
import dev.sxg.site.SigningReasons;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugin.logging.Log;

/** Puts a failure into words, with the parameters that carry out the library's cures. */
final class Explanations {
  private static final int FILES_NAMED = 5;
  private static final Map<Reason, String> HINTS =
      Map.of(
          Reason.KEY_PASSPHRASE, "set the environment variable " + SignMojo.PASSPHRASE_VARIABLE,
          Reason.OCSP_UNAVAILABLE, "or set <cert> to a cert-chain+cbor file with a fresh answer",
          Reason.SCT_LOGS_UNAVAILABLE, "set <ctLogs> or <skipCt>",
          Reason.FETCH_REFUSED, "set <allowPrivate>",
          SigningReasons.OTHER_SOURCE, "set <force>");

  private Explanations() {}

  static String of(IOException failure) {
    if (failure instanceof SxgException refusal) {
      return of(refusal.report());
    }
    String file =
        failure instanceof FileSystemException onFile && onFile.getFile() != null
            ? onFile.getFile() + ": "
            : "";
    return Terminal.safe(file + FileFailures.causeAndCure(failure));
  }

  static String of(Report report) {
    return report.failures().stream().map(Explanations::of).collect(Collectors.joining("\n"));
  }

  private static String of(Check failure) {
    String hint =
        DevCa.isUntrustedIn(failure)
            ? "set <dev> to trust the development CA"
            : HINTS.get(failure.reason());
    return hint == null ? failure.toString() : failure + " (" + hint + ")";
  }

  /** Returns the end of a build, which names the first few faults. The rest go to the log. */
  static MojoFailureException failure(String heading, List<String> faults, Log log) {
    StringJoiner text = new StringJoiner("\n").add(heading);
    faults.stream().limit(FILES_NAMED).forEach(text::add);
    if (faults.size() > FILES_NAMED) {
      faults.stream().skip(FILES_NAMED).forEach(log::error);
      text.add("and " + (faults.size() - FILES_NAMED) + " more, which are logged above");
    }
    return new MojoFailureException(text.toString());
  }
}
