package dev.sxg.core.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sxg.core.internal.http.StructuredHeaders;
import dev.sxg.core.internal.http.SyntaxException;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Sections 5.1 and 5.2: exchanges whose signed headers travel as ordinary HTTP headers. */
public final class HttpForms {
  public static final String SIGNATURE = "signature";
  public static final String SIGNED_HEADERS = "signed-headers";

  private HttpForms() {}

  /** Section 5.1.2: writes the list of signed names. */
  public static String signedHeadersValue(Collection<String> names) {
    return names.stream().map(StructuredHeaders::quote).collect(Collectors.joining(", "));
  }

  /** Section 5.1.1: only the headers that Signed-Headers names are signed. */
  public static Frame sameOrigin(String url, int status, Map<String, String> headers)
      throws SxgException {
    String signature = signature(headers);
    Map<String, String> signed = new LinkedHashMap<>();
    for (Object item : signedNames(headers)) {
      if (!(item instanceof String name) || !SignedHeaders.isName(name)) {
        throw badList("holds an item that is not a quoted lower-case header name");
      }
      String value = headers.get(name);
      if (value == null) {
        throw badList("names " + name + ", which the response lacks");
      }
      signed.put(name, value);
    }
    return frame(url, status, signature, signed);
  }

  /** Section 5.2.3: every header of a pushed response but Signature is signed. */
  public static Frame push(String url, int status, Map<String, String> headers)
      throws SxgException {
    Map<String, String> signed = new LinkedHashMap<>(headers);
    signed.remove(SIGNATURE);
    return frame(url, status, signature(headers), signed);
  }

  private static Frame frame(String url, int status, String signature, Map<String, String> signed)
      throws SxgException {
    return Frame.of(
        url.getBytes(UTF_8),
        signature,
        new SignedHeaders(Integer.toString(status), signed).encode());
  }

  private static String signature(Map<String, String> headers) throws SxgException {
    String signature = headers.get(SIGNATURE);
    if (signature == null) {
      throw new SxgException(
          Reason.SIGNATURE_MALFORMED,
          "the response has no Signature header",
          "send Accept-Signature to a server that signs");
    }
    return signature;
  }

  private static List<Object> signedNames(Map<String, String> headers) throws SxgException {
    String list = headers.get(SIGNED_HEADERS);
    if (list == null) {
      throw badList("is missing");
    }
    try {
      return StructuredHeaders.list(list);
    } catch (SyntaxException e) {
      throw badList("does not parse: " + e.getMessage());
    }
  }

  private static SxgException badList(String problem) {
    return new SxgException(
        Reason.HEADERS_SIGNED_LIST,
        "Signed-Headers " + problem,
        "see that no proxy on the way drops or rewrites signed headers");
  }
}
