package dev.sxg.cert;

import static dev.sxg.cert.Chains.assertFails;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.ct.LogEntries;
import dev.sxg.cert.internal.ct.LogList;
import dev.sxg.cert.internal.ct.Sct;
import dev.sxg.cert.internal.ct.SctPolicy;
import dev.sxg.cert.internal.path.ValidationTime;
import dev.sxg.cert.internal.path.X509;
import dev.sxg.report.Check;
import dev.sxg.report.Reason;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.security.spec.X509EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The SCTs here were signed with the private keys that Google publishes for its mimic logs. */
class MimicLogsTest {
  private static final String CERTIFICATE =
      """
      MIIBRTCB7KADAgECAhRKYsZzyQOUV5dNpePucE8zlDV4TTAKBggqhkjOPQQDAjAMMQowCAYDVQQDDAFhMB4XDTI2
      MTIyNTEwMzMwNVoXDTI3MDEyNDEwMzMwNVowDDEKMAgGA1UEAwwBYTBZMBMGByqGSM49AgEGCCqGSM49AwEHA0IA
      BNfnGYzBOTcpfVGRDBc0EXvQX25HVWsM47x4PI1fvEtOWxnuIQN4vDpaSzOC0Exzym4zc85LsmdD5M1Rdh4cSDqj
      LDAqMAkGA1UdEwQCMAAwHQYDVR0OBBYEFI7YzdojF9olgc+VJBEX4FBE/MK3MAoGCCqGSM49BAMCA0gAMEUCIQDc
      f6IShGWNGUPISDxbDRQN9fG7jPjnoZe0pTUq41PIhwIgM1snbz2ruwfYaUyog/gkCok1bVtguwqasVtF9GSmRWM=
      """;
  private static final List<String> PUBLIC_KEYS =
      List.of(
          """
      MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAEdO/+dnH/NZSBSLmmN9u2h4HNTnCOLeU+oMBiRynIvQ8zt2ft0IMy
      O90e5nwSaCdYvA4JVGzCMarfs9DcNxFY1g==
      """,
          """
      MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAEB/VtcL7BSbGP4QY7UjaaXOd4gQ80R1PxLZtfYifk+ZER+mCVJVVj
      l66uVWUzu5lMbWMb1MWKxjkvtd2MyQSKsA==
      """);
  private static final List<String> SCTS =
      List.of(
          """
      APRBldbwDi21VDXK3Vd4kuU+Fa1BcFj4eOFP9rkYdBWJAAABi8/laAAAAAQDAEYwRAIgV9QRID/pVpvM8KCOW7ES
      NXMkA81G1jr4C1WiQ0deMK8CIBYx95KDJCZoCu6SCBltU8kxNtx1IiZkArxqyJjwZBDb
      """,
          """
      ALIvft61r2r+UD3gQIGy10wSU4SS/t8ssqUmUDzvU87SAAABi8/laAAAAAQDAEcwRQIgPi8e2RxaoceJE6gIqYQp
      NGyeW4yVwFbakR5nOsiSB2MCIQDW4g2KQ2kd1Wl5KqZCdZaLd8To7HD9IjCaOvWuGWVzbw==
      """);

  private static byte[] bytes(String base64) {
    return Base64.getMimeDecoder().decode(base64);
  }

  @Test
  void aWellSignedSctOfAListedMimicDoesNotCount() throws Exception {
    X509Certificate leaf = X509.parse(bytes(CERTIFICATE), "leaf");
    List<Sct> scts = new ArrayList<>();
    String[] operators = new String[2];
    for (int i = 0; i < operators.length; i++) {
      PublicKey key =
          KeyFactory.getInstance("EC")
              .generatePublic(new X509EncodedKeySpec(bytes(PUBLIC_KEYS.get(i))));
      scts.add(Sct.parse(bytes(SCTS.get(i))));
      assertTrue(scts.get(i).isSignedBy(key, LogEntries.ofCertificate(leaf)));
      operators[i] =
          TestLog.operator(
              "Operator " + i, new TestLog(new KeyPair(key, null)).json(TestLog.USABLE));
    }
    LogList logs = LogList.parse(TestLog.document(operators).getBytes(UTF_8), "logs");
    List<Check> checks =
        SctPolicy.check(leaf, leaf, scts, List.of(), logs, new ValidationTime(Party.NOW));
    assertFails(checks, Reason.SCT_POLICY);
    String message = checks.get(0).message();
    assertTrue(message.contains("found from 0 and 0"), message);
    assertEquals(3, message.split("is a mimic", -1).length, message);
  }
}
