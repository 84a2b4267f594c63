package dev.sxg.fuzz;

import static dev.sxg.fuzz.Target.require;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.TrustPolicy;
import dev.sxg.cert.internal.crypto.Der;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Check;
import dev.sxg.report.SxgException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;

/**
 * Chains, judged by a trust policy. A change of length breaks the CBOR around a certificate or an
 * OCSP response, so input that starts as DER is put in the place of each in turn.
 */
final class ChainTarget implements Target {
  private final CertChain good;
  private final TrustPolicy trust;

  ChainTarget(Site site) {
    good = site.identity.chain();
    trust = site.ca.trust();
  }

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds =
        new ArrayList<>(List.of(good.encoded(), good.ocsp().orElseThrow().encoded()));
    good.certificates().forEach(certificate -> seeds.add(X509.encoded(certificate)));
    return seeds;
  }

  @Override
  public boolean accepts(byte[] input) throws SxgException {
    if (input.length == 0 || input[0] != Der.SEQUENCE) {
      return isTrusted(CertChain.parse(input));
    }
    X509Certificate certificate;
    try {
      certificate = X509.parse(input, "the input");
    } catch (SxgException notCertificate) {
      return isTrusted(good.withOcsp(input));
    }
    List<X509Certificate> certificates = new ArrayList<>(good.certificates());
    certificates.set(
        certificate.getBasicConstraints() < 0 ? 0 : certificates.size() - 1, certificate);
    CertChain chain = CertChain.of(certificates);
    isTrusted(chain);
    isTrusted(chain.withOcsp(good.ocsp().orElseThrow().encoded()));
    return true;
  }

  private boolean isTrusted(CertChain chain) {
    chain.hosts();
    chain.ocsp();
    chain.checkForSigning(Site.HOST, Site.NOW);
    boolean trusted = trust.check(chain, Site.HOST, Site.NOW).stream().noneMatch(Check::isFailed);
    require(!trusted || chain.hosts().equals(good.hosts()), "only the hosts issued are trusted");
    return trusted;
  }
}
