package dev.sxg.disclosure.txt;

import static dev.sxg.disclosure.txt.Samples.NOW;
import static dev.sxg.disclosure.txt.Samples.SECURITY;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.disclosure.Finding;
import dev.sxg.disclosure.Level;
import dev.sxg.disclosure.txt.internal.notes.Notes;
import dev.sxg.disclosure.txt.internal.pgp.Armor;
import dev.sxg.disclosure.txt.internal.pgp.Cleartext;
import dev.sxg.disclosure.txt.internal.text.Line;
import dev.sxg.disclosure.txt.internal.text.Lines;
import dev.sxg.testing.Needs;
import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Seeded mutations: nothing unchecked escapes, and no changed text passes as signed. */
class TxtFuzzTest {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 1500);
  private static final String SPECIAL = "\r\n\t -:#%,([\u00ff\u0080\u00000";

  private final Path folder = Needs.shared("disclosure/securitytxt");
  private final Random random = new Random(9116);

  static byte[] packets(String signed) {
    List<Line> lines = Lines.read(signed.getBytes(ISO_8859_1), new Notes()).orElseThrow();
    return Cleartext.read(lines, new Notes()).orElseThrow().signature().orElseThrow().packets();
  }

  static String withPackets(String signed, byte[] packets) {
    String text = signed.substring(0, signed.indexOf(Cleartext.BEGIN_SIGNATURE));
    return "%s%s\n%s%s\n"
        .formatted(text, Cleartext.BEGIN_SIGNATURE, Armor.encode(packets), Cleartext.END_SIGNATURE);
  }

  private byte[] mutate(byte[] original) {
    StringBuilder text = new StringBuilder(new String(original, ISO_8859_1));
    for (int edits = 1 + random.nextInt(3); edits > 0 && !text.isEmpty(); edits--) {
      int at = random.nextInt(text.length());
      int end = Math.min(text.length(), at + random.nextInt(60));
      switch (random.nextInt(5)) {
        case 0 -> text.delete(at, end);
        case 1 -> text.insert(at, text.substring(at, end));
        case 2 -> text.insert(at, SPECIAL.charAt(random.nextInt(SPECIAL.length())));
        default -> text.setCharAt(at, (char) random.nextInt(256));
      }
    }
    return text.toString().getBytes(ISO_8859_1);
  }

  @Test
  void everyErrorInAMutatedTextHasACure() throws Exception {
    for (String name : List.of("all-fields.txt", "canary-signed.txt")) {
      byte[] original = Files.readAllBytes(folder.resolve(name));
      for (int i = 0; i < ROUNDS; i++) {
        TxtChecker checker = TxtChecker.of(TxtKind.values()[i % 2]);
        TxtReport report = checker.check(mutate(original), NOW, Samples.URL);
        for (Finding error : report.findings().at(Level.ERROR)) {
          assertFalse(error.cure().isEmpty());
        }
      }
    }
  }

  @Test
  void aVerifiedFileSaysWhatWasSigned() throws Exception {
    TxtChecker checker = SECURITY.signedBy(PgpPublicKeys.read(folder.resolve("key-ed25519.asc")));
    byte[] original = Files.readAllBytes(folder.resolve("signed-dash-escaped.txt"));
    String text = new String(original, ISO_8859_1);
    String forged = text.replace("security@", "other@");
    TxtReport truth = checker.check(original, NOW);
    for (int i = 0; i < ROUNDS; i++) {
      TxtReport report = checker.check(mutate(original), NOW);
      if (report.signer().isPresent()) {
        assertEquals(truth.values("Contact"), report.values("Contact"));
        assertEquals(truth.expires(), report.expires());
      }
      byte[] file = withPackets(forged, mutate(packets(text))).getBytes(ISO_8859_1);
      assertFalse(checker.check(file, NOW).isValid());
    }
  }

  @Test
  void aMutatedKeyIsReadOrRefused() throws Exception {
    List<String> lines = Files.readAllLines(folder.resolve("key-ed25519.asc"));
    byte[] key = Armor.decode(lines.subList(1, lines.size() - 1));
    for (int i = 0; i < ROUNDS; i++) {
      try {
        PgpPublicKeys keys = PgpPublicKeys.read(new ByteArrayInputStream(mutate(key)));
        TxtReport report =
            SECURITY.signedBy(keys).check(folder.resolve("signed-dash-escaped.txt"), NOW);
        assertTrue(report.signer().stream().allMatch(id -> id.endsWith("E458679C1445A93B")));
        assertEquals(report.signer().isPresent(), report.isValid());
      } catch (TxtException e) {
        assertEquals("key.unreadable", e.code());
      }
    }
  }
}
