package dev.sxg.fuzz;

import static dev.sxg.fuzz.Target.require;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.sxg.cert.Keys;
import dev.sxg.core.AcceptSignature;
import dev.sxg.core.internal.format.SignatureEntry;
import dev.sxg.core.internal.format.SignatureHeader;
import dev.sxg.core.internal.http.Accept;
import dev.sxg.core.internal.http.CacheControl;
import dev.sxg.core.internal.http.Link;
import dev.sxg.core.internal.http.MediaType;
import dev.sxg.core.internal.http.Preloads;
import dev.sxg.core.internal.http.Srcset;
import dev.sxg.core.internal.http.StructuredHeaders;
import dev.sxg.core.internal.http.SyntaxException;
import dev.sxg.core.internal.http.Variants;
import dev.sxg.report.Check;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Header values. The first byte picks the parser. */
final class HeadersTarget implements Target {
  private interface Parser {
    boolean accepts(String value) throws SxgException, SyntaxException;
  }

  private record Header(Parser parser, String seed) {}

  private final List<Header> headers;

  HeadersTarget(Site site) throws IOException {
    String signatures =
        SignatureHeader.join(site.signatures().stream().map(Object::toString).toList());
    headers =
        List.of(
            new Header(HeadersTarget::signature, signatures),
            new Header(
                value -> !StructuredHeaders.parameterisedList(value).isEmpty(),
                "a;b=-1;c=\"\\\"\";d=*AQ==*;e, f;g=h"),
            new Header(
                value -> !StructuredHeaders.featureList(value).isEmpty(),
                "mi/sha256;a=1, rsa/2048"),
            new Header(value -> !StructuredHeaders.list(value).isEmpty(), "a, \"b\", 12, *AQID*"),
            new Header(value -> !StructuredHeaders.listOfLists(value).isEmpty(), "a;b, \"c\";1"),
            new Header(
                value -> AcceptSignature.parse(value).isPresent(),
                AcceptSignature.certificates().toString()),
            new Header(
                value -> AcceptSignature.parse(value).isPresent(),
                AcceptSignature.keys(List.of(Keys.generateEd25519().getPublic())).toString()),
            new Header(
                Accept::wantsExchange,
                "text/html;q=0.5, application/signed-exchange;v=b3;q=1.0, */*;q=0.1"),
            new Header(HeadersTarget::cacheControl, "max-age=60, no-cache=\"a, b\", private"),
            new Header(
                HeadersTarget::link,
                "<https://a.test/a>;rel=\"preload x\";as=image;imagesrcset=\"https://a.test/b 2x\", <b>;c"),
            new Header(value -> Srcset.parse(value).isPresent(), "a.png 1.5x, b,c.png 2x, d.png"),
            new Header(HeadersTarget::mediaType, "Text/HTML; charset=\"utf\\-8\";a=b"),
            new Header(
                HeadersTarget::variants,
                "accept-language;en;fr, accept-encoding;gzip;br, accept;text/html\nen;gzip;text/html\nen-GB, en;q=0.9, *;q=0.1\ngzip\ntext/*"));
  }

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (Header header : headers) {
      seeds.add(((char) seeds.size() + header.seed()).getBytes(ISO_8859_1));
    }
    return seeds;
  }

  @Override
  public boolean accepts(byte[] input) throws SxgException {
    if (input.length == 0) {
      return false;
    }
    Parser parser = headers.get((input[0] & 0xff) % headers.size()).parser();
    try {
      return parser.accepts(new String(input, 1, input.length - 1, ISO_8859_1));
    } catch (SyntaxException refusal) {
      return false;
    }
  }

  private static boolean signature(String value) throws SxgException {
    for (SignatureEntry entry : SignatureHeader.parse(value).entries()) {
      require(
          entry.dateInstant() != null && entry.expiresInstant() != null, "its times are instants");
      String text = entry.text();
      require(
          SignatureHeader.parse(text).entries().get(0).text().equals(text),
          "a signature reads back");
    }
    return true;
  }

  private static boolean cacheControl(String value) {
    CacheControl control = CacheControl.parse(value);
    control.fieldNames("no-cache");
    require(control.seconds("max-age").orElse(0) >= 0, "an age has no sign");
    return control.isWellFormed();
  }

  private static boolean link(String value) throws SyntaxException {
    for (Link link : Link.parseAll(value)) {
      link.relations();
      Preloads.targets(link);
    }
    Preloads.outerLink(value, Optional::of);
    return true;
  }

  private static boolean mediaType(String value) {
    Optional<MediaType> type = MediaType.parse(value);
    type.ifPresent(
        parsed ->
            require(MediaType.parse(parsed.toString()).equals(type), "a media type reads back"));
    return MediaType.isWellFormed(value);
  }

  /** Takes two headers of the response and three of the request, a line each. */
  private static boolean variants(String value) {
    String[] lines = (value + "\n\n\n\n").split("\n", -1);
    return Variants.check(
            Map.of("variants-04", lines[0], "variant-key-04", lines[1]),
            Map.of("accept-language", lines[2], "accept-encoding", lines[3], "accept", lines[4]))
        .stream()
        .noneMatch(Check::isFailed);
  }
}
