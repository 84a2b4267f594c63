package dev.sxg.site.internal.verify;

import dev.sxg.core.ContentRule;
import dev.sxg.report.Check;
import dev.sxg.site.internal.source.Disclosures;
import java.util.List;

/** Makes the rules for a security.txt or a canary.txt part of its exchange's verdict. */
public final class DisclosureRule implements ContentRule {
  @Override
  public int bytesNeeded(String url) {
    return Disclosures.appliesTo(url) ? Disclosures.MAX_BYTES : 0;
  }

  @Override
  public List<Check> check(String url, byte[] start) {
    return Disclosures.check(url, start);
  }
}
