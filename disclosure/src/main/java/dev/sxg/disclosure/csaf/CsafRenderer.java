package dev.sxg.disclosure.csaf;

import dev.sxg.disclosure.Findings;
import dev.sxg.disclosure.csaf.internal.html.AdvisoryPage;
import dev.sxg.disclosure.csaf.internal.json.FindingLog;
import dev.sxg.disclosure.csaf.internal.upgrade.FinalLayout;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Renders an advisory of either {@link Dialect} as one HTML page that loads nothing and runs no
 * script. Markdown is rendered without raw HTML, images or links other than http, https and mailto.
 * An invalid advisory is rendered as far as it can be read, under a notice that says so. The page
 * and the findings name the properties that it leaves out.
 */
public final class CsafRenderer {
  private CsafRenderer() {}

  /** Renders a file. */
  public static CsafOutput render(Path file) throws IOException {
    return render(AdvisorySource.of(file));
  }

  /** Renders what a stream holds, and leaves it open. */
  public static CsafOutput render(InputStream in) throws IOException {
    return render(AdvisorySource.of(in));
  }

  private static CsafOutput render(AdvisorySource input) throws IOException {
    FindingLog log = new FindingLog();
    Optional<AdvisoryPage.Prepared> advisory =
        input.convert(
            log,
            root -> {
              if (CsafChecker.create().check(root, log) == Dialect.DRAFT_2020_11) {
                FinalLayout.convert(root, new FindingLog());
              }
              return new AdvisoryPage.Prepared(root, log);
            });
    Findings findings = log.findings();
    return new CsafOutput(
        findings,
        advisory
            .<CsafOutput.Content>map(
                page -> out -> AdvisoryPage.write(page, findings.isValid(), out))
            .orElse(null));
  }
}
