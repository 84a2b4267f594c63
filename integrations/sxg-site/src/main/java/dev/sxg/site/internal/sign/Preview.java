package dev.sxg.site.internal.sign;

import dev.sxg.report.Check;
import dev.sxg.report.SxgException;
import dev.sxg.site.internal.folder.ExchangeFile;
import dev.sxg.site.internal.source.DisclosureTerms;
import dev.sxg.site.internal.source.Disclosures;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An early look at the security.txt or canary.txt in an exchange, for work that copies the payload
 * without decoding it. Ask only after the exchange's head has been verified.
 */
public final class Preview {
  private final String url;
  private final byte[] start;

  /** Held back, as the verifier gives the fuller account of a broken exchange. */
  private final @Nullable SxgException failure;

  private Preview(String url, byte[] start, @Nullable SxgException failure) {
    this.url = url;
    this.start = start;
    this.failure = failure;
  }

  /** Reads ahead and rewinds, so the bytes seen here are those that get verified. */
  public static Preview of(BufferedInputStream in) throws IOException {
    // The limits on a head and on the file bound what is buffered.
    in.mark(Integer.MAX_VALUE);
    Preview preview;
    try {
      ExchangeFile stored = ExchangeFile.of(in);
      String url = stored.head().url();
      byte[] start =
          Disclosures.appliesTo(url)
              ? stored.body().readNBytes(Disclosures.MAX_BYTES)
              : new byte[0];
      preview = new Preview(url, start, null);
    } catch (SxgException e) {
      preview = new Preview("", new byte[0], e);
    }
    in.reset();
    in.mark(0);
    return preview;
  }

  /** Returns the checks that verifying adds for such a file, and none for any other. */
  public List<Check> checks() throws SxgException {
    return Disclosures.check(url, start());
  }

  /**
   * Returns the last moment at which a new signature may hold.
   *
   * @throws SxgException if that is past
   */
  public Instant notAfter(Instant now) throws SxgException {
    return DisclosureTerms.notAfter(url, start(), now);
  }

  private byte[] start() throws SxgException {
    if (failure != null) {
      throw failure;
    }
    return start;
  }
}
