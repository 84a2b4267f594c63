package dev.sxg.core.internal.format;

import dev.sxg.cert.CertChain;
import dev.sxg.core.internal.url.DataUrl;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Section 3.3: a chain that is written out in its own cert-url. */
public final class InlineChains {
  private InlineChains() {}

  public static String url(CertChain chain) {
    return "data:"
        + CertChain.MEDIA_TYPE
        + ";base64,"
        + Base64.getEncoder().encodeToString(chain.encoded());
  }

  /** Loads a chain that is about to be written into a signature under this certificate. */
  public static CertChain loadFor(String url, byte @Nullable [] certSha256) throws SxgException {
    CertChain chain = load(url);
    SxgException.throwIfFailed(List.of(checkHash(chain, certSha256)));
    return chain;
  }

  public static CertChain load(String url) throws SxgException {
    DataUrl data = DataUrl.parse(url).orElse(null);
    if (data == null) {
      throw new SxgException(
          Reason.CHAIN_MALFORMED,
          "the data: URL in cert-url does not decode",
          "write the chain in base64, after a comma");
    }
    String type = data.mediaType().essence();
    if (!type.equals(CertChain.MEDIA_TYPE)) {
      throw new SxgException(
          Reason.CHAIN_CONTENT_TYPE,
          "the data: URL in cert-url is of type " + type,
          "give it the type " + CertChain.MEDIA_TYPE);
    }
    return CertChain.parse(data.body());
  }

  /** Compares a chain's certificate with a signature's cert-sha256. */
  public static Check checkHash(CertChain chain, byte @Nullable [] signed) {
    if (Arrays.equals(signed, chain.leafSha256())) {
      return Check.passed(Reason.SIGNATURE_CERT_SHA256);
    }
    return Check.failed(
            Reason.SIGNATURE_CERT_SHA256,
            "the exchange was signed under another certificate than this chain's",
            "use the chain that it was signed with, and give each certificate its own URL")
        .with("signed", signed == null ? "" : HexFormat.of().formatHex(signed))
        .with("chain", HexFormat.of().formatHex(chain.leafSha256()));
  }
}
