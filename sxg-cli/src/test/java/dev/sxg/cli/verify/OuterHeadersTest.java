package dev.sxg.cli.verify;

import static dev.sxg.cli.verify.Publisher.SITE;
import static dev.sxg.cli.verify.Publisher.failures;
import static dev.sxg.cli.verify.Publisher.page;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OuterHeadersTest {
  @ParameterizedTest
  @CsvSource({
    "Content-Disposition, attachment, outer.attachment",
    "Content-Type, application/signed-exchange;v=b3;v=b2, outer.type-for-browser"
  })
  void aResponseThatBrowsersWillNotOpenIsInvalidForThemAlone(
      String name, String value, String code, @TempDir Path folder) throws IOException {
    Publisher publisher = new Publisher(folder);
    byte[] bytes = publisher.signer().build().sign(page(SITE, "Hello"));
    try (Loopback web = new Loopback(publisher)) {
      String command =
          "verify --dev --json --trust tls.pem "
              + web.serve("/a", Loopback.exchange(bytes).setHeader(name, value));
      assertEquals(List.of(code), failures(publisher.sxg(command).exitedWith(1).out()));
      publisher.sxg(command + " --profile draft").succeeded();
    }
  }
}
