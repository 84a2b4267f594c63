package dev.sxg.disclosure.csaf;

import dev.sxg.disclosure.Findings;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** An upgraded or rendered advisory that is ready to be written, and what was found on the way. */
public final class CsafOutput {
  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private final Findings findings;
  private final @Nullable Content content;

  CsafOutput(Findings findings, @Nullable Content content) {
    this.findings = findings;
    this.content = content;
  }

  /** What was changed, and what is wrong with the advisory. */
  public Findings findings() {
    return findings;
  }

  /**
   * Whether there is anything to write. There is for an invalid advisory too, but not for input
   * that can't be read as one.
   */
  public boolean hasContent() {
    return content != null;
  }

  /**
   * Writes the content in UTF-8, and leaves the stream open.
   *
   * @throws IllegalStateException if there is {@linkplain #hasContent no content}
   */
  public void writeTo(OutputStream out) throws IOException {
    if (content == null) {
      throw new IllegalStateException("the input is not an advisory; see findings()");
    }
    content.writeTo(out);
  }
}
