package dev.sxg.cert;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import dev.sxg.testing.Needs;
import dev.sxg.testing.Run;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;

/** A folder in which real openssl makes keys, starting with key.pem (SEC1) and its cert.pem. */
final class KeyLab {
  static final String SECRET = "pässwörd-秘密";
  static final Passphrase RIGHT = SECRET::toCharArray;
  static final Passphrase UNASKED =
      () -> {
        throw new AssertionError("asked for a passphrase that is not needed");
      };

  final Path folder;

  KeyLab(Path folder) throws IOException {
    this.folder = folder;
    Files.writeString(folder.resolve("secret"), SECRET + "\n");
    make("key.pem", "ecparam -name prime256v1 -genkey -noout");
    make("cert.pem", "req -x509 -key key.pem -subj /CN=example.com");
  }

  /** Runs an openssl command whose arguments hold no spaces. */
  Run openssl(String arguments) {
    List<String> command = new ArrayList<>(List.of(Needs.program("openssl")));
    command.addAll(List.of(arguments.split(" ")));
    return Run.in(folder, Map.of(), command).succeeded();
  }

  Path make(String name, String arguments) {
    openssl(arguments + " -out " + name);
    return folder.resolve(name);
  }

  byte[] bytes(String arguments) throws IOException {
    return Files.readAllBytes(make("output", arguments));
  }

  String pem(String arguments) throws IOException {
    return Files.readString(make("output", arguments));
  }

  String text(String name) throws IOException {
    return Files.readString(folder.resolve(name));
  }

  /** Has openssl verify a signature by this key under the public half of a key file. */
  void assertSignsAs(String keyFile, SigningKey key) throws IOException {
    byte[] message = utf8("a message");
    Files.write(folder.resolve("message"), message);
    Files.write(folder.resolve("signature"), key.sign(message));
    openssl("pkeyutl -verify -rawin -in message -sigfile signature -inkey " + keyFile);
  }

  static SxgException assertRefused(Reason reason, String words, Executable action) {
    SxgException refusal = assertThrows(SxgException.class, action);
    assertEquals(reason, refusal.reason(), refusal.getMessage());
    assertTrue(refusal.getMessage().contains(words), refusal.getMessage());
    return refusal;
  }

  /** Returns PEM text in the ways that it gets saved, by name. */
  static Map<String, byte[]> savedForms(String pem) {
    Map<String, byte[]> forms = new LinkedHashMap<>();
    forms.put("BOM", utf8("\uFEFF" + pem));
    forms.put("CRLF", utf8(pem.replace("\n", "\r\n")));
    forms.put("CR", utf8(pem.replace('\n', '\r')));
    forms.put("UTF-16LE", ("\uFEFF" + pem).getBytes(StandardCharsets.UTF_16LE));
    forms.put("UTF-16BE", pem.getBytes(StandardCharsets.UTF_16BE));
    forms.put("indented", utf8("key: |\n" + pem.indent(4)));
    forms.put("tabs and blank lines", utf8(pem.replace("\n", " \n\n\t")));
    forms.put("no-break spaces", utf8(pem.replace("\n", "\n\u00a0")));
    forms.put("one line", utf8(pem.replace('\n', ' ')));
    forms.put("glued", utf8(pem.replace("-----\n-----", "----------").strip()));
    forms.put("BOM in the middle", utf8(pem.replace("\n-----BEGIN", "\uFEFF-----BEGIN")));
    forms.put("literal line ends", utf8('"' + pem.replace("\n", "\\r\\n") + '"'));
    forms.put("JSON", utf8("{\"k\":\"" + pem.replace("\n", "\\n").replace("/", "\\/") + "\"}"));
    forms.put("lost dash", utf8(pem.substring(pem.indexOf('-') + 1)));
    forms.put("base64", Base64.getMimeEncoder().encode(utf8(pem)));
    return forms;
  }

  static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  static byte[] join(byte[]... parts) {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    Stream.of(parts).forEach(joined::writeBytes);
    return joined.toByteArray();
  }

  /** Returns the command for a child JVM, less the libraries whose file names match. */
  static List<String> java(Predicate<String> without, String... arguments) {
    String path =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> !without.test(new File(entry).getName()))
            .collect(Collectors.joining(File.pathSeparator));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command = new ArrayList<>(List.of(java, "-cp", path, "-Xmx64m"));
    command.addAll(List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.add("--enable-native-access=ALL-UNNAMED");
    command.addAll(List.of(arguments));
    return command;
  }
}
