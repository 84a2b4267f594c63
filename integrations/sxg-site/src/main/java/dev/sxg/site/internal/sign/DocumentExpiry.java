package dev.sxg.site.internal.sign;

import dev.sxg.core.ContentRule;
import dev.sxg.report.Check;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.source.DisclosureTerms;
import java.time.Instant;
import java.util.List;

/** Applies the disclosure rules to one exchange, and keeps the proven text for its Expires. */
public final class DocumentExpiry implements ContentRule {
  private final ContentRule disclosures;
  private volatile byte[] text = new byte[0];

  public DocumentExpiry(ContentRule disclosures) {
    this.disclosures = disclosures;
  }

  @Override
  public int bytesNeeded(String url) {
    return disclosures.bytesNeeded(url);
  }

  @Override
  public List<Check> check(String url, byte[] start) {
    text = start.clone();
    return disclosures.check(url, start);
  }

  /**
   * Returns the last moment at which a new signature on the opened exchange may hold.
   *
   * @throws SxgException if that is past
   */
  public Instant notAfter(String url, Instant now) throws SxgException {
    return DisclosureTerms.notAfter(url, text, now);
  }
}
