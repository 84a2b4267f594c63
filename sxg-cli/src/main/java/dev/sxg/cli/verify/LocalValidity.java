package dev.sxg.cli.verify;

import dev.sxg.core.ValidityData;
import dev.sxg.core.ValiditySource;
import dev.sxg.core.internal.format.Frame;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.SignatureHeader;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;

/**
 * Validity data from a file or a signed folder, which holds the word of one signer alone.
 *
 * @param signer picks that signer's signature; the first one counts if it picks none
 */
record LocalValidity(ValiditySource source, Predicate<SignatureEntry> signer)
    implements ValiditySource {
  @Override
  public ValidityData load(String url) throws IOException {
    return source.load(url);
  }

  /** Returns a source that has no news for an exchange's other validity URLs. */
  ValiditySource forExchange(Frame head) throws SxgException {
    List<SignatureEntry> all = SignatureHeader.parse(head.signature()).entries();
    String own =
        all.stream().filter(signer).findFirst().orElse(all.get(0)).validityUrl().toString();
    return url -> url.equals(own) ? load(url) : ValidityData.noNews();
  }
}
