package dev.sxg.fuzz;

import static dev.sxg.fuzz.Target.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.disclosure.csaf.CsafChecker;
import dev.sxg.disclosure.csaf.CsafOutput;
import dev.sxg.disclosure.csaf.CsafRenderer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;

/** CSAF advisories, checked and rendered. Bad content gives findings, never an exception. */
final class CsafTarget implements Target {
  private final CsafChecker checker = CsafChecker.create();

  @Override
  public List<byte[]> seeds() throws IOException {
    try (InputStream in = CsafTarget.class.getResourceAsStream("/advisory.json")) {
      return List.of(Objects.requireNonNull(in).readAllBytes());
    }
  }

  @Override
  public boolean accepts(byte[] input) throws IOException {
    CsafOutput page = CsafRenderer.render(new ByteArrayInputStream(input));
    if (page.hasContent()) {
      ByteArrayOutputStream html = new ByteArrayOutputStream();
      page.writeTo(html);
      require(!html.toString(UTF_8).contains("<script"), "a page holds no script");
    }
    return checker.check(new ByteArrayInputStream(input)).findings().isValid();
  }
}
