package dev.sxg.cert;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.cert.internal.crypto.SignatureCheck;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.testing.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a fresh JVM needs and loads. */
class KeyStartUpTest {
  private static KeyLab lab;

  @BeforeAll
  static void makeKey(@TempDir Path folder) throws IOException {
    lab = new KeyLab(folder);
  }

  @Test
  void theFirstSignatureRunsInConscryptWithoutAWord() {
    Run run = sign(jar -> false, "-verbose:class", 1).succeeded();
    assertTrue(run.out().contains("org.conscrypt.OpenSSLSignatureRawECDSA"));
    assertEquals("", run.err());
  }

  @Test
  void withoutConscryptItUsesBouncyCastleUnlessNativeIsForced() {
    Predicate<String> conscrypt = jar -> jar.startsWith("conscrypt");
    assertTrue(sign(conscrypt, "-verbose:class", 1).succeeded().out().contains(".ECDSASigner "));
    Run forced = sign(conscrypt, "-Dsxg.ecdsa=native", 1).exitedWith(1);
    assertTrue(forced.err().contains("Conscrypt does not load"), forced.err());
  }

  private static Run sign(Predicate<String> without, String option, int count) {
    return Run.in(
        lab.folder, Map.of(), KeyLab.java(without, option, Child.class.getName(), "" + count));
  }

  static final class Child {
    private Child() {}

    public static void main(String[] arguments) throws IOException {
      SigningKey key = Keys.read(Path.of("key.pem"));
      SignatureCheck check =
          Signatures.checker(Certificates.read(Path.of("cert.pem")).get(0).getPublicKey());
      for (int i = 0; i < Integer.parseInt(arguments[0]); i++) {
        if (!check.verifies(new byte[i], key.sign(new byte[i]))) {
          throw new IllegalStateException("signature " + i + " is wrong");
        }
      }
    }
  }
}
