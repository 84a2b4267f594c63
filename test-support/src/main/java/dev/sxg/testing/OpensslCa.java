package dev.sxg.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A CA for example.org that is all openssl, with a running {@code openssl ocsp} responder. */
public final class OpensslCa implements AutoCloseable {
  private static final String NEW_KEY = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes";
  private static final String RESPOND =
      "ocsp -index index.txt -CA root.pem -rsigner root.pem -rkey root.key";
  private static final Pattern LISTENING = Pattern.compile("ACCEPT \\S+:(\\d+) ");
  private static final int FIRST_SERIAL = 0x1000;
  private static final int SERIALS = 32;

  private final Path folder;
  private final Process responder;
  private final String url;
  private final List<String> issued = new ArrayList<>();

  /** Makes the CA under a folder. Its responder's answers last six days. */
  public OpensslCa(Path parent) throws IOException, InterruptedException {
    this(parent, "", "");
  }

  /** Takes over another CA, by its certificate and key in PEM, unless they are empty. */
  public OpensslCa(Path parent, String certificate, String key)
      throws IOException, InterruptedException {
    folder = Files.createTempDirectory(parent, "ca").toAbsolutePath();
    if (certificate.isEmpty()) {
      openssl("req -x509 " + NEW_KEY + " -keyout root.key -subj /CN=Root -days 90 -out root.pem");
    } else {
      Files.writeString(folder.resolve("root.pem"), certificate);
      Files.writeString(folder.resolve("root.key"), key);
    }
    writeIndex(-1);
    Path log = folder.resolve("responder.log");
    responder =
        new ProcessBuilder(command(RESPOND + " -ndays 6 -ignore_err -port 0"))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    Eventually.await("openssl ocsp", () -> LISTENING.matcher(Files.readString(log)).find());
    Matcher listening = LISTENING.matcher(Files.readString(log));
    url = listening.find() ? "http://127.0.0.1:" + listening.group(1) : "";
  }

  public Path root() {
    return folder.resolve("root.pem");
  }

  /** Returns the key of a certificate that was issued under this name, in PKCS#8. */
  public Path key(String name) {
    return folder.resolve(name + ".key");
  }

  /** Issues a certificate that can sign exchanges, and returns its chain in PEM. */
  public Path issue(String name) throws IOException {
    request(name);
    return issueWithKeyOf(name, name);
  }

  /** Issues another such certificate for the key of an earlier one. */
  public Path issueWithKeyOf(String earlier, String name) throws IOException {
    String responderAt = "authorityInfoAccess=OCSP;URI:" + url;
    return certify(earlier, name, "1.3.6.1.4.1.11129.2.1.22=ASN1:NULL\n" + responderAt);
  }

  /** Issues a certificate again, with the extension and this responder, and returns the chain. */
  public synchronized String reissue(String certificate, int days) throws IOException {
    Files.writeString(folder.resolve("given.pem"), certificate);
    Files.writeString(
        folder.resolve("leaf.ext"),
        "subjectAltName=DNS:example.org\n1.3.6.1.4.1.11129.2.1.22=ASN1:NULL\nauthorityInfoAccess=OCSP;URI:"
            + url);
    openssl("x509 -in given.pem -pubkey -noout -out given.pub");
    openssl(
        "x509 -new -force_pubkey given.pub -subj /CN=example.org -CA root.pem -CAkey root.key -extfile leaf.ext -out again.pem -days %d -set_serial %d"
            .formatted(days, FIRST_SERIAL + issued.size()));
    issued.add("again");
    return Files.readString(folder.resolve("again.pem")) + Files.readString(root());
  }

  /** Issues an ordinary certificate for a TLS server. */
  public Path issueForTls(String name) throws IOException {
    request(name);
    return certify(name, name, "extendedKeyUsage=serverAuth");
  }

  /** Returns a good answer of the given length, made without the running responder. */
  public byte[] answer(String name, int days) throws IOException {
    openssl(
        RESPOND
            + " -issuer root.pem -cert %s.pem -no_nonce -ndays %d -respout answer.der"
                .formatted(name, days));
    return Files.readAllBytes(folder.resolve("answer.der"));
  }

  /** Makes the responder call this certificate revoked, and no other. */
  public void revoke(String name) throws IOException {
    writeIndex(issued.indexOf(name));
    // It looks at its index between requests, so the next answer is still from the old one.
    openssl("ocsp -issuer root.pem -cert " + name + ".pem -noverify -url " + url);
  }

  @Override
  public void close() {
    responder.destroyForcibly().onExit().join();
  }

  private void request(String name) {
    openssl(
        "req -new %s -keyout %s.key -subj /CN=example.org -out %2$s.csr".formatted(NEW_KEY, name));
  }

  private Path certify(String request, String name, String extensions) throws IOException {
    int serial = FIRST_SERIAL + issued.size();
    issued.add(name);
    Files.writeString(folder.resolve("leaf.ext"), "subjectAltName=DNS:example.org\n" + extensions);
    openssl(
        "x509 -req -CA root.pem -CAkey root.key -days 30 -extfile leaf.ext"
            + " -in %s.csr -set_serial %d -out %s.pem".formatted(request, serial, name));
    return Files.writeString(
        folder.resolve(name + "-chain.pem"),
        Files.readString(folder.resolve(name + ".pem")) + Files.readString(root()));
  }

  /** The responder reads its index again when the file is replaced. */
  private void writeIndex(int revoked) throws IOException {
    StringBuilder index = new StringBuilder();
    for (int i = 0; i < SERIALS; i++) {
      String status = i == revoked ? "R\t491231000000Z\t200101000000Z" : "V\t491231000000Z\t";
      index.append("%s\t%X\tunknown\t/CN=leaf%d\n".formatted(status, FIRST_SERIAL + i, i));
    }
    Path next = Files.writeString(folder.resolve("index.next"), index);
    Files.move(next, folder.resolve("index.txt"), StandardCopyOption.ATOMIC_MOVE);
  }

  private void openssl(String arguments) {
    Run.in(folder, command(arguments).toArray(String[]::new)).succeeded();
  }

  private static List<String> command(String arguments) {
    List<String> command = new ArrayList<>(List.of(Needs.program("openssl")));
    command.addAll(List.of(arguments.split(" ", -1)));
    return command;
  }
}
