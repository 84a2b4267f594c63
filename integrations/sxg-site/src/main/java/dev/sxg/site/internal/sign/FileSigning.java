package dev.sxg.site.internal.sign;

import dev.sxg.core.Signer;
import dev.sxg.core.internal.format.Urls;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.report.Reason;
import dev.sxg.site.internal.config.Settings;
import dev.sxg.site.internal.source.Content;
import dev.sxg.site.internal.source.MediaTypes;
import dev.sxg.site.internal.source.Response;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.function.Consumer;

/** One file that is ready to be signed. */
public final class FileSigning {
  private final Signer signer;
  private final Response response;

  /**
   * Checks the file, the key and the certificate.
   *
   * @param name the file's name; if it has no known extension, the URL's counts
   */
  public FileSigning(
      Path file, String name, Settings settings, Publisher publisher, Consumer<String> warn)
      throws IOException {
    WebUrl url = Urls.publishable(settings.requireUrl(), "the URL", Reason.URL_INVALID);
    String inUrl = url.path().substring(url.path().lastIndexOf('/') + 1);
    boolean byUrl = MediaTypes.ofName(name).isEmpty() && MediaTypes.ofName(inUrl).isPresent();
    this.response =
        Response.of(
            byUrl ? inUrl : name,
            Content.read(file),
            url.toString(),
            settings,
            publisher.clock().instant(),
            warn);
    publisher.checkFit(url.host());
    Signer.Builder builder = publisher.builder(settings.certUrl, warn);
    if (settings.validityUrl != null) {
      builder.validityUrl(settings.validityUrl);
    }
    this.signer = response.timed(builder.recordSize(settings.recordSize).build());
    publisher.warnOfEnd(warn);
  }

  public Signed to(Path file) throws IOException {
    return Signed.by(signer, signer.sign(response.exchange(), file));
  }

  public Signed to(OutputStream out) throws IOException {
    return Signed.by(signer, signer.sign(response.exchange(), out));
  }
}
