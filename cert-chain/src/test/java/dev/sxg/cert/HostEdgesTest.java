package dev.sxg.cert;

import static dev.sxg.cert.Chains.assertRefused;
import static dev.sxg.cert.Party.HOST;
import static dev.sxg.cert.Party.ISSUER;
import static dev.sxg.cert.Party.leaf;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.sxg.cert.internal.path.CertificateHosts;
import dev.sxg.cert.internal.path.TypedHosts;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.util.List;
import org.bouncycastle.asn1.x509.GeneralName;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** CertificateHosts as they are typed, and as certificates hold them. */
class HostEdgesTest {
  @ParameterizedTest
  @CsvSource({
    "' A-b.Example. ', a-b.example",
    "*.a.example, *.a.example",
    "b\u00fccher.example, xn--bcher-kva.example",
    "192.0.2.200, 192.0.2.200",
    "a.90, ",
    "a.9a, a.9a",
    "0::1, [::1]",
    "[1:0:0:0:0:0:0:0], [1::]",
    "::, [::]",
    "1:0:2:3:4:5:6:7, [1:0:2:3:4:5:6:7]",
    "1:0:0:2:3:0:0:4, [1::2:3:0:0:4]",
    "1:0:0:2:0:0:0:4, [1:0:0:2::4]",
    "-a.example, ",
    "a-.example, ",
    "a.-b.example, ",
    "a.example-, ",
    "*.example, ",
    "a..example, ",
    "::1/64, ",
    "fa\u00df.example, ",
    "01.2.3.4, ",
    "a.example:443, "
  })
  void aTypedHostIsSpelledAsInAUrlOrRefused(String typed, @Nullable String host)
      throws SxgException {
    if (host == null) {
      assertRefused(Reason.CERT_HOST, () -> TypedHosts.normalize(typed));
    } else {
      assertEquals(host, TypedHosts.normalize(typed));
      Party leaf = leaf().names(TypedHosts.generalName(host)).by(ISSUER);
      assertEquals(List.of(host), CertificateHosts.of(leaf.certificate()));
    }
  }

  @Test
  void aNameHasAtMost253Characters() throws SxgException {
    String longest = "a.".repeat(126) + "b";
    assertEquals(longest, TypedHosts.normalize(longest));
    assertRefused(Reason.CERT_HOST, () -> TypedHosts.normalize(longest + "c"));
  }

  @Test
  void otherKindsOfNameAreNoHosts() {
    Party leaf =
        leaf()
            .names(
                new GeneralName(GeneralName.rfc822Name, "a@bc"),
                new GeneralName(GeneralName.iPAddress, "10.0.0.0/8"),
                new GeneralName(GeneralName.dNSName, "."),
                new GeneralName(GeneralName.dNSName, "[::1]"),
                new GeneralName(GeneralName.dNSName, HOST))
            .by(ISSUER);
    assertEquals(List.of(HOST), CertificateHosts.of(leaf.certificate()));
  }

  @ParameterizedTest
  @CsvSource({"*.a.example, .a.example", "*.0.2.1, 192.0.2.1", "*.example, a.example", "*, a"})
  void aWildcardStandsForOneWholeLabelOfADomain(String wildcard, String host) {
    assertFalse(CertificateHosts.cover(List.of(wildcard), host));
  }

  @ParameterizedTest
  @CsvSource({"a.09, true", "[::1], true", "a.b, false", "a.-, false", "a., false", "'', false"})
  void aHostIsAnAddressIfItsLastLabelIsANumber(String host, boolean isAddress) {
    assertEquals(isAddress, CertificateHosts.isAddress(host));
  }
}
