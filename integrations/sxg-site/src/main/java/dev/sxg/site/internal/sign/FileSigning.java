package dev.sxg.site.internal.sign;

import dev.sxg.core.Exchange;
import dev.sxg.core.Signer;
import dev.sxg.core.internal.url.WebUrl;
import dev.sxg.site.internal.config.SiteSettings;
import dev.sxg.site.internal.publisher.Publisher;
import dev.sxg.site.internal.source.Content;
import dev.sxg.site.internal.source.FileResponse;
import dev.sxg.site.internal.source.MediaTypes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;

/** One file that is ready to be signed. */
public record FileSigning(Signer signer, Exchange exchange) {

  /**
   * Checks the file, the key and the certificate.
   *
   * @param name the file's name; if it has no known extension, the URL's counts
   */
  public static FileSigning of(
      Path file, String name, SiteSettings settings, Publisher publisher, Consumer<String> warn)
      throws IOException {
    WebUrl url = WebUrl.parse(Exchange.url(settings.requireUrl())).orElseThrow();
    String inUrl = url.path().substring(url.path().lastIndexOf('/') + 1);
    boolean byUrl = MediaTypes.ofName(name).isEmpty() && MediaTypes.ofName(inUrl).isPresent();
    FileResponse response =
        FileResponse.of(
            byUrl ? inUrl : name,
            Content.read(file),
            url.toString(),
            settings,
            publisher.clock().instant(),
            warn);
    publisher.checkFit(url.host());
    Signer.Builder builder = publisher.builder(settings, warn);
    Signer signer = response.timed(builder.recordSize(settings.recordSize).build());
    publisher.warnOfEnd(warn);
    return new FileSigning(signer, response.exchange());
  }
}
