package org.example;

import dev.sxg.cert.DevCa;
import dev.sxg.core.Verifier;
import dev.sxg.report.Diagnosis;
import dev.sxg.site.SiteLinter;
import dev.sxg.site.SiteReport;
import dev.sxg.site.SiteSigner;
import dev.sxg.site.SiteVerifier;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Map;

/** Signs, verifies and lints a folder. */
record Publish(SiteReport report, Map<Path, Diagnosis> advice) {
  static Publish run(Path site, Path out) throws IOException {
    DevCa ca = DevCa.create(InstantSource.system());
    DevCa.Identity publisher = ca.issue("example.org");
    String url = "https://example.org/";
    SiteSigner.builder().key(publisher.key(), publisher.chain()).url(url).build().sign(site, out);

    SiteVerifier verifier = SiteVerifier.of(Verifier.builder(ca.trust()).build()).withSiteUrl(url);
    return new Publish(verifier.verify(out), SiteLinter.create().lintFolder(out));
  }
}
