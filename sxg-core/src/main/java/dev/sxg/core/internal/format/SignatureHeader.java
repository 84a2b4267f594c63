package dev.sxg.core.internal.format;

import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.core.internal.http.StructuredHeaders;
import dev.sxg.core.internal.http.StructuredHeaders.Member;
import dev.sxg.core.internal.http.SyntaxException;
import dev.sxg.core.internal.url.DataUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.util.ArrayList;
import java.util.List;

/**
 * Section 3.1: the Signature header. One bad member spoils the whole header, as section 3.5 says.
 *
 * @param entries the members
 * @param texts each member as it arrived, so that an edit leaves the others as they are
 */
public record SignatureHeader(List<SignatureEntry> entries, List<String> texts) {
  private static final int ED25519_KEY_LENGTH = 32;
  private static final String CURE = "sign the response again with a tool that writes b3";

  public static SignatureHeader parse(String header) throws SxgException {
    List<Member> members;
    try {
      members = StructuredHeaders.parameterisedList(header);
    } catch (SyntaxException e) {
      throw new SxgException(
          Reason.SIGNATURE_MALFORMED,
          "the Signature header does not parse: " + e.getMessage(),
          CURE);
    }
    List<SignatureEntry> entries = new ArrayList<>(members.size());
    List<String> texts = new ArrayList<>(members.size());
    for (Member member : members) {
      entries.add(entry(member, entries.isEmpty()));
      texts.add(header.substring(member.start(), member.end()));
    }
    return new SignatureHeader(entries, texts);
  }

  /** Returns the header that holds these members. */
  public static String join(List<String> texts) {
    return String.join(", ", texts);
  }

  /** Returns a cert-url in the ASCII form in which it is written, if it may be one. */
  public static String publishableCertUrl(String url) throws SxgException {
    if (!DataUrl.isData(url)) {
      return Urls.publishable(url, "cert-url", Reason.SIGNATURE_CERT_URL).toString();
    }
    checkCertUrl(url);
    if (!url.chars().allMatch(c -> c >= ' ' && c <= '~')) {
      throw Urls.refusal(Reason.SIGNATURE_CERT_URL, "cert-url", "is not printable ASCII", url);
    }
    return url;
  }

  private static SignatureEntry entry(Member member, boolean first) throws SxgException {
    byte[] sig = parameter(member, "sig", byte[].class, "bytes between asterisks");
    String integrity = string(member, "integrity");
    String validity = string(member, "validity-url");
    long date = time(member, "date", first);
    long expires = time(member, "expires", first);
    String certUrl = null;
    byte[] certSha256 = null;
    byte[] key = null;
    if (!member.parameters().containsKey("ed25519key")) {
      certUrl = string(member, "cert-url");
      certSha256 = bytes(member, "cert-sha256", Sha256.LENGTH);
      checkCertUrl(certUrl);
    } else if (member.parameters().containsKey("cert-url")
        || member.parameters().containsKey("cert-sha256")) {
      throw badParameter(member, "ed25519key", "stands beside a certificate's parameters");
    } else {
      key = bytes(member, "ed25519key", ED25519_KEY_LENGTH);
    }
    return new SignatureEntry(
        member.name(),
        sig,
        integrity,
        validity,
        Urls.https(validity, "validity-url", Reason.SIGNATURE_VALIDITY_URL),
        date,
        expires,
        certUrl,
        certSha256,
        key);
  }

  private static void checkCertUrl(String url) throws SxgException {
    if (!DataUrl.isData(url)) {
      Urls.https(url, "cert-url", Reason.SIGNATURE_CERT_URL);
    } else if (url.indexOf('#') >= 0) {
      throw Urls.refusal(Reason.SIGNATURE_CERT_URL, "cert-url", "has a fragment", url);
    } else if (!DataUrl.isUrl(url)) {
      throw Urls.refusal(Reason.SIGNATURE_CERT_URL, "cert-url", "is not a URL", url);
    }
  }

  private static String string(Member member, String name) throws SxgException {
    return parameter(member, name, String.class, "a quoted string");
  }

  /** A time before 1970 cannot be signed. In a later member it spoils only that signature. */
  private static long time(Member member, String name, boolean first) throws SxgException {
    long seconds = parameter(member, name, Long.class, "an integer");
    if (seconds < 0 && first) {
      throw badParameter(member, name, "is negative");
    }
    return Math.max(seconds, 0);
  }

  private static byte[] bytes(Member member, String name, int length) throws SxgException {
    byte[] value = parameter(member, name, byte[].class, "bytes between asterisks");
    if (value.length != length) {
      throw badParameter(member, name, "is " + value.length + " bytes, not " + length);
    }
    return value;
  }

  private static <T> T parameter(Member member, String name, Class<T> type, String phrase)
      throws SxgException {
    Object value = member.parameters().get(name);
    if (value == null || !type.isInstance(value)) {
      throw badParameter(member, name, value == null ? "is missing" : "is not " + phrase);
    }
    return type.cast(value);
  }

  private static SxgException badParameter(Member member, String name, String problem) {
    return new SxgException(
        Check.failed(Reason.SIGNATURE_PARAMETER, "the " + name + " parameter " + problem, CURE)
            .with("signature", member.name())
            .with("parameter", name));
  }
}
