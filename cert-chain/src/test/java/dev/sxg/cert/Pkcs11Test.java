package dev.sxg.cert;

import static dev.sxg.cert.KeyLab.UNASKED;
import static dev.sxg.cert.KeyLab.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.jna.Callback;
import com.sun.jna.CallbackReference;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.NativeLongByReference;
import com.sun.jna.ptr.PointerByReference;
import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.testing.Run;
import dev.sxg.testing.SoftHsm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Pkcs11Test {
  private static KeyLab lab;
  private static SoftHsm hsm;
  private static String module;
  private static String slot;

  @BeforeAll
  static void fillToken(@TempDir Path folder) throws IOException {
    lab = new KeyLab(folder);
    hsm = SoftHsm.create(folder);
    hsm.addToken("empty");
    module = "?module-path=" + hsm.module();
    hsm.importKey(lab.make("pkcs8.pem", "pkey -in key.pem"), "my key");
    generate("made", "10", "EC:prime256v1");
    generate("edwards", "11", "EC:edwards25519");
    generate("p384", "12", "EC:secp384r1");
    generate("rsa", "13", "rsa:1024");
    hsm.tool("-k", "--key-type", "EC:prime256v1", "--label", "no-id");
    hsm.tool("-k", "--key-type", "EC:prime256v1", "--label", "always", "--always-auth");
    String key = lab.make("key.der", "pkey -in key.pem -outform DER").toString();
    for (String label : List.of("20", "21", "22")) {
      hsm.tool("-w", key, "-y", "privkey", "--id", label, "--label", label, "--usage-sign");
    }
    String own = lab.make("cert.der", "x509 -in cert.pem -outform DER").toString();
    hsm.tool("-w", own, "-y", "cert", "--id", "21");
    lab.make("other.pem", "ecparam -name prime256v1 -genkey");
    Path other = lab.make("other.der", "req -x509 -key other.pem -subj /CN=a -outform DER");
    hsm.tool("-w", other.toString(), "-y", "cert", "--id", "22");
    Matcher found =
        Pattern.compile("\\(0x(\\w+)\\).*\\s+token label +: " + SoftHsm.TOKEN)
            .matcher(hsm.tool("--list-slots", "--list-objects").out());
    assertTrue(found.find());
    slot = Long.toString(Long.parseLong(found.group(1), 16));
  }

  @Test
  void opensslVerifiesWhatAnImportedKeySigns() {
    assertEquals(List.of("ok"), open(hsm.uriWithPin("my%20key")));
    lab.openssl("pkeyutl -verify -rawin -in message -sigfile signature -inkey key.pem");
  }

  @Test
  void findsKeysByEveryAttributeAndSignsFromManyThreads() {
    String pin = "&pin-value=" + SoftHsm.PIN;
    List<String> uris =
        List.of(
            hsm.uri("made") + "&pin-source=" + hsm.pinFile().toUri(),
            hsm.uri("edwards") + pin,
            hsm.uri("no-id") + pin,
            hsm.uri("always") + pin,
            hsm.uri("21") + pin,
            "pkcs11:slot-id=" + slot + ";id=%10;type=private" + module + pin,
            "PKCS11:model=SoftHSM%20v2;manufacturer=SoftHSM%20project;token=sxg-test;id=%01"
                + module);
    List<String> command = KeyLab.java(jar -> false, "-Dpin=" + SoftHsm.PIN, Child.class.getName());
    assertEquals(uris.stream().map(uri -> "ok").toList(), run(command, uris));
  }

  @Test
  void logsInAgainAfterTheTokenDropsItsSessions() {
    assertEquals(List.of("signed", "signed"), disturb("made", "sign", "drop", "sign"));
  }

  @Test
  void neverSendsARefusedPinAgain() {
    // Were the PIN sent again, it would work once it has been changed back.
    assertEquals(
        List.of("key.passphrase", "key.passphrase"),
        disturb("made", "change-pin", "drop", "sign", "restore-pin", "drop", "sign"));
  }

  @Test
  void willNotSignWithAKeyThatTookTheNameOfTheFirst() {
    generate("replaced", "30", "EC:prime256v1");
    assertEquals(List.of("key.failed"), disturb("replaced", "replace-key", "drop", "sign"));
  }

  @Test
  void namesEachFaultAndNeverThePin() {
    String pin = "&pin-value=" + SoftHsm.PIN;
    String[][] cases = {
      {hsm.uri("made"), "key.passphrase", "none was given"},
      {hsm.uri("made") + "&pin-value=x" + SoftHsm.PIN, "key.passphrase", "CKR_PIN_INCORRECT"},
      {hsm.uri("made") + "&pin-source=" + SoftHsm.PIN, "key.passphrase", "not a readable file"},
      {hsm.uri("absent") + pin, "key.unreadable", "object=made;id=%10"},
      {hsm.uri("made" + pin) + pin, "key.unreadable", "no private key"},
      {hsm.uri("made") + ";" + pin.substring(1), "key.unreadable", "names no file"},
      {"pkcs11:token=sxg-test" + module + pin, "key.unreadable", "more than one private key"},
      {"pkcs11:token=empty" + module + pin, "key.unreadable", "--keypairgen"},
      {"pkcs11:object=made" + module + pin, "key.unreadable", "more than one token"},
      {"pkcs11:token=absent" + module + pin, "key.unreadable", "token=sxg-test"},
      {"pkcs11:token=sxg-test;serial=0" + module + pin, "key.unreadable", "no token"},
      {"pkcs11:token=sxg-test;model=0" + module + pin, "key.unreadable", "no token"},
      {"pkcs11:token=sxg-test;manufacturer=0" + module + pin, "key.unreadable", "no token"},
      {"pkcs11:?module-path=" + hsm.pinFile(), "key.unreadable", "not a PKCS#11 library"},
      {hsm.uri("p384") + pin, "key.type", "EC P-384"},
      {hsm.uri("rsa") + pin, "key.type", "RSA"},
      {hsm.uri("20") + pin, "key.unreadable", "no one usable public key"},
      {hsm.uri("22") + pin, "key.unreadable", "belongs to another private key"},
    };
    List<String> results = open(List.of(cases).stream().map(row -> row[0]).toArray(String[]::new));
    for (int i = 0; i < cases.length; i++) {
      String result = results.get(i);
      assertTrue(result.startsWith(cases[i][1]) && result.contains(cases[i][2]), i + ": " + result);
      assertFalse(result.contains(SoftHsm.PIN), result);
    }
  }

  @Test
  void handsOutNoSignatureThatDoesNotVerify() {
    assertEquals(List.of("signed", "key.failed"), disturb("made", "sign", "garble", "sign"));
  }

  @Test
  void namesTheDependencyThatIsMissing() {
    List<String> command = KeyLab.java(jar -> jar.startsWith("jna-"), Child.class.getName());
    String result = run(command, List.of(hsm.uriWithPin("made"))).get(0);
    assertTrue(result.startsWith("key.failed") && result.contains("net.java.dev.jna:jna"), result);
  }

  @ParameterizedTest
  @CsvSource({
    "file:1234, does not start",
    "pkcs11:object=a?pin-value=1234, no module-path",
    "pkcs11:?module-path=m&pin-value=ab&1234, not one of",
    "pkcs11:library-version=1234?module-path=m, not one of",
    "pkcs11:id=1;id=1234?module-path=m, id twice",
    "pkcs11:?module-path=m&pin-value=1234%g0, hexadecimal",
    "pkcs11:?module-path=m&pin-value=1234&pin-source=f, both",
    "pkcs11:slot-id=0x1234?module-path=m, decimal",
    "pkcs11:type=secret-key?module-path=m, key pair",
    "pkcs11:?module-path=1234%00, file name",
  })
  void refusesAMalformedUriWithoutQuotingIt(String uri, String words) {
    SxgException refusal =
        assertRefused(Reason.KEY_UNREADABLE, words, () -> Pkcs11.open(uri, UNASKED));
    assertFalse(refusal.getMessage().contains("1234"));
  }

  private static void generate(String label, String id, String type) {
    hsm.tool("--keypairgen", "--key-type", type, "--label", label, "--id", id);
  }

  private static List<String> disturb(String label, String... steps) {
    String[] start = {
      Disturbed.class.getName(), hsm.uriWithPin(label), hsm.module().toString(), slot
    };
    return run(KeyLab.java(jar -> false, start), List.of(steps));
  }

  private static List<String> open(String... uris) {
    return run(KeyLab.java(jar -> false, Child.class.getName()), List.of(uris));
  }

  private static List<String> run(List<String> command, List<String> uris) {
    command.addAll(uris);
    Run run = Run.in(lab.folder, hsm.environment(), command).succeeded();
    assertEquals("", run.err());
    return run.out().lines().toList();
  }

  /** Opens a key, then changes the token under it, and prints what comes of each signing. */
  static final class Disturbed {
    private static final byte[] PIN = KeyLab.utf8(SoftHsm.PIN);
    private static final byte[] OTHER_PIN = KeyLab.utf8("another-pin");

    private static final int C_SIGN = 43;

    private static final Sign JUNK =
        (session, data, length, signature, signatureLength) -> {
          signature.setMemory(0, 64, (byte) 1);
          signatureLength.setNativeLong(0, new NativeLong(64));
          return new NativeLong(0);
        };

    /** The type of C_Sign. */
    public interface Sign extends Callback {
      NativeLong invoke(
          NativeLong session,
          Pointer data,
          NativeLong length,
          Pointer signature,
          Pointer signatureLength);
    }

    private Disturbed() {}

    public static void main(String[] arguments) throws IOException {
      SigningKey key = Pkcs11.open(arguments[0], Passphrase.NONE);
      NativeLibrary library = NativeLibrary.getInstance(arguments[1]);
      NativeLong slotId = new NativeLong(Long.parseLong(arguments[2]));
      for (String step : List.of(arguments).subList(3, arguments.length)) {
        switch (step) {
          case "drop" -> call(library, "C_CloseAllSessions", slotId);
          case "change-pin" -> setPin(library, slotId, PIN, OTHER_PIN);
          case "restore-pin" -> setPin(library, slotId, OTHER_PIN, PIN);
          case "garble" -> garble(library);
          case "replace-key" -> replaceKey(arguments[1]);
          default -> System.out.println(sign(key));
        }
      }
    }

    private static String sign(SigningKey key) throws IOException {
      try {
        return Signatures.checker(key.publicKey()).verifies(PIN, key.sign(PIN))
            ? "signed"
            : "wrong";
      } catch (SxgException e) {
        return e.reason().code();
      }
    }

    private static void setPin(NativeLibrary library, NativeLong slotId, byte[] from, byte[] to) {
      NativeLongByReference session = new NativeLongByReference();
      call(library, "C_OpenSession", slotId, new NativeLong(6), null, null, session);
      NativeLong fromLength = new NativeLong(from.length);
      call(
          library, "C_SetPIN", session.getValue(), from, fromLength, to, new NativeLong(to.length));
    }

    /** From here on the token claims success, and returns junk. */
    private static void garble(NativeLibrary library) {
      PointerByReference list = new PointerByReference();
      call(library, "C_GetFunctionList", list);
      list.getValue()
          .setPointer(
              (1L + C_SIGN) * Native.POINTER_SIZE, CallbackReference.getFunctionPointer(JUNK));
    }

    private static void replaceKey(String module) {
      for (String action :
          List.of("-b -y privkey", "-b -y pubkey", "-k --key-type EC:prime256v1")) {
        String command =
            "pkcs11-tool --module %s --token-label %s --pin %s %s --label replaced --id 30";
        Run.in(
                Path.of("."),
                command.formatted(module, SoftHsm.TOKEN, SoftHsm.PIN, action).split(" "))
            .succeeded();
      }
    }

    private static void call(NativeLibrary library, String function, Object... arguments) {
      if (library.getFunction(function).invokeInt(arguments) != 0) {
        throw new IllegalStateException(function + " failed");
      }
    }
  }

  /** Opens each URI and prints one line for it. */
  static final class Child {
    private Child() {}

    public static void main(String[] uris) throws Exception {
      for (String uri : uris) {
        try {
          SigningKey key = Pkcs11.open(uri, System.getProperty("pin", "")::toCharArray);
          boolean ok = signsFromManyThreads(key);
          Files.writeString(Path.of("message"), uri);
          Files.write(Path.of("signature"), key.sign(Files.readAllBytes(Path.of("message"))));
          System.out.println(ok ? "ok" : "a signature is wrong");
        } catch (SxgException e) {
          System.out.println(e.reason() + " " + e.getMessage().replace('\n', ' '));
        }
      }
    }

    private static boolean signsFromManyThreads(SigningKey key) throws Exception {
      List<Callable<Boolean>> jobs = new ArrayList<>();
      for (int i = 0; i < 36; i++) {
        byte[] message = {(byte) i};
        jobs.add(() -> Signatures.checker(key.publicKey()).verifies(message, key.sign(message)));
      }
      ExecutorService threads = Executors.newFixedThreadPool(12);
      try {
        boolean ok = true;
        for (Future<Boolean> job : threads.invokeAll(jobs)) {
          ok &= job.get();
        }
        return ok;
      } finally {
        threads.shutdown();
      }
    }
  }
}
