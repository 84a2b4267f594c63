package dev.sxg.cert;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.sxg.cert.internal.crypto.Signatures;
import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.cert.internal.support.Sha256;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.cert.internal.support.Text;
import dev.sxg.report.Reason;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * The files of a development CA. What users take stands at the top, and the CA's own state in
 * {@code ca/}. Files are replaced whole, so readers need no lock; writers hold {@link #locked}.
 */
final class DevFolder {
  static final String ROOT = "root.pem";
  static final String LOGS = "ct-logs.json";

  private static final String KEY = "key.pem";
  private static final String CERT = "cert.pem";
  private static final String OCSP = "ocsp.der";
  private static final String CHAIN = "cert.cbor";
  private static final String STATE = "ca";
  private static final List<String> NAMES = List.of(ROOT, LOGS, KEY, CERT, OCSP, CHAIN, STATE);
  private static final String VERSION = "ca/version";
  private static final String LOCK = "ca/lock";
  private static final String ISSUER_KEY = "ca/issuer-key.pem";
  private static final String AUTHORITIES = "ca/authorities.pem";
  private static final String FORMAT = "sxg development CA, format ";
  private static final int FORMAT_VERSION = 1;

  /** File locks keep processes apart, but not the threads of one. */
  private static final Object IN_THIS_PROCESS = new Object();

  private final Path folder;
  private final boolean readOnly;

  /** Work on the files. */
  @FunctionalInterface
  interface Update<T> {
    T run() throws IOException;
  }

  DevFolder(Path folder) {
    this(folder, false);
  }

  /** With {@code readOnly}, what would be stored is dropped. */
  DevFolder(Path folder, boolean readOnly) {
    this.folder = folder;
    this.readOnly = readOnly;
  }

  boolean hasAuthority() {
    return exists(AUTHORITIES);
  }

  /** Refuses a format that this release does not know. A folder with no version passes. */
  void checkVersion() throws IOException {
    if (exists(VERSION)) {
      String found = Text.decode(read(VERSION)).strip();
      if (!found.equals(FORMAT + FORMAT_VERSION)) {
        throw unusable(
            VERSION,
            found.matches(FORMAT + "([2-9]|[1-9][0-9]+)")
                ? "this development CA has a newer format; upgrade sxg, or use another folder"
                : "not the version of a development CA; use another folder");
      }
    }
  }

  /** Makes the CA if there is none, and restores what was deleted of its public files. */
  void prepare(Instant now) throws IOException {
    checkVersion();
    if (exists(VERSION) && exists(AUTHORITIES) && exists(ROOT) && exists(LOGS)) {
      return;
    }
    claim();
    locked(
        () -> {
          if (!exists(VERSION)) {
            write(VERSION, (FORMAT + FORMAT_VERSION + "\n").getBytes(UTF_8));
          }
          if (!exists(".gitignore")) {
            // By name, as the folder may hold the user's own files too.
            write(
                ".gitignore",
                ("/.gitignore\n/" + String.join("\n/", NAMES) + "\n").getBytes(UTF_8));
          }
          DevAuthority ca = exists(AUTHORITIES) ? loadAuthority() : generateAuthority();
          if (!exists(LOGS)) {
            write(LOGS, ca.logList(now));
          }
          write(ROOT, pem(List.of(ca.root())));
          return ca;
        });
  }

  <T> T locked(Update<T> update) throws IOException {
    if (readOnly) {
      return update.run();
    }
    synchronized (IN_THIS_PROCESS) {
      try (FileChannel lock = FileChannel.open(folder.resolve(LOCK), CREATE, WRITE)) {
        lock.lock(); // until the channel closes
        return update.run();
      }
    }
  }

  /** Returns the issuer and the root. */
  List<X509Certificate> authorities() throws IOException {
    List<X509Certificate> both = Certificates.read(folder.resolve(AUTHORITIES));
    if (both.size() != 2) {
      throw damaged(AUTHORITIES);
    }
    return both;
  }

  DevAuthority loadAuthority() throws IOException {
    List<X509Certificate> both = authorities();
    SigningKey issuerKey = authorityKey(ISSUER_KEY);
    if (!Signatures.sameKey(issuerKey.publicKey(), both.get(0).getPublicKey())) {
      throw damaged(ISSUER_KEY);
    }
    List<SigningKey> logKeys = new ArrayList<>();
    for (int number = 1; number <= DevAuthority.LOGS; number++) {
      logKeys.add(authorityKey(logKey(number)));
    }
    return new DevAuthority(both.get(1), both.get(0), issuerKey, logKeys);
  }

  CtLogList logs() throws IOException {
    return CtLogList.read(folder.resolve(LOGS));
  }

  Optional<SigningKey> leafKey() throws IOException {
    if (!exists(KEY)) {
      return Optional.empty();
    }
    SigningKey key = Keys.read(folder.resolve(KEY));
    if (!Signatures.isP256(key.publicKey())) {
      throw new SxgException(
          Reason.KEY_TYPE, folder.resolve(KEY) + " is not on P-256", "delete it to get a new key");
    }
    return Optional.of(key);
  }

  SigningKey newLeafKey() throws IOException {
    return newKey(KEY);
  }

  /** Returns the chain that was last handed out. */
  Optional<CertChain> current() throws IOException {
    return chain(CHAIN);
  }

  /** Returns the last chain for exactly these hosts, so that two sites can take turns. */
  Optional<CertChain> earlier(List<String> hosts) throws IOException {
    return chain(historyName(hosts));
  }

  /** Returns whether the other files for users agree with the current chain. */
  boolean isPublished(CertChain chain) throws IOException {
    return holds(CERT, pem(chain.certificates()))
        && holds(OCSP, Objects.requireNonNull(chain.ocspBytes()));
  }

  void publish(CertChain chain) throws IOException {
    write(historyName(chain.hosts()), chain.encoded());
    write(CERT, pem(chain.certificates()));
    write(OCSP, Objects.requireNonNull(chain.ocspBytes()));
    write(CHAIN, chain.encoded());
  }

  /** A folder may hold someone's real key or certificate under the same names. */
  private void claim() throws IOException {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new FileSystemException(folder.toString(), null, "not a folder");
    }
    for (String name : NAMES) {
      boolean taken = Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS);
      // The version is looked for last, as another process may be making the CA right now.
      if (taken && !(name.equals(STATE) && isBareState()) && !exists(VERSION)) {
        throw unusable(name, "already there, and not part of a development CA; use another folder");
      }
    }
    Files.createDirectories(folder.resolve(STATE));
  }

  private boolean isBareState() throws IOException {
    if (!Files.isDirectory(folder.resolve(STATE))) {
      return false;
    }
    try (var files = Files.list(folder.resolve(STATE))) {
      return files.allMatch(file -> file.endsWith(LOCK) || AtomicFile.isTemporary(file));
    }
  }

  private DevAuthority generateAuthority() throws IOException {
    // A root that was handed out must never be replaced in silence.
    if (exists(ROOT) || exists(LOGS)) {
      throw damaged(AUTHORITIES);
    }
    List<SigningKey> logKeys = new ArrayList<>();
    for (int number = 1; number <= DevAuthority.LOGS; number++) {
      logKeys.add(newKey(logKey(number)));
    }
    DevAuthority ca = DevAuthority.generate(newKey(ISSUER_KEY), logKeys);
    write(AUTHORITIES, pem(List.of(ca.issuer(), ca.root())));
    return ca;
  }

  private SigningKey authorityKey(String name) throws IOException {
    if (!exists(name)) {
      throw damaged(name);
    }
    return Keys.read(folder.resolve(name));
  }

  private SigningKey newKey(String name) throws IOException {
    KeyPair pair = Keys.generateP256();
    if (!readOnly) {
      Keys.write(pair, folder.resolve(name));
    }
    return Keys.of(pair);
  }

  /** A chain that can't be read is as good as none: it can be issued again. */
  private Optional<CertChain> chain(String name) throws IOException {
    try {
      return exists(name) ? Optional.of(CertChain.parse(read(name))) : Optional.empty();
    } catch (SxgException e) {
      return Optional.empty();
    }
  }

  private boolean holds(String name, byte[] content) throws IOException {
    return exists(name)
        && Files.size(folder.resolve(name)) == content.length
        && Arrays.equals(read(name), content);
  }

  private boolean exists(String name) {
    return Files.exists(folder.resolve(name));
  }

  private byte[] read(String name) throws IOException {
    return SmallFiles.read(folder.resolve(name), CertChain.MAX_BYTES, Reason.CHAIN_TOO_LARGE);
  }

  private void write(String name, byte[] content) throws IOException {
    if (!readOnly) {
      AtomicFile.write(folder.resolve(name), content);
    }
  }

  private FileSystemException damaged(String name) {
    return unusable(name, "missing or damaged; delete the development CA to get a new one");
  }

  private FileSystemException unusable(String name, String why) {
    return new FileSystemException(folder.resolve(name).toString(), null, why);
  }

  private static byte[] pem(List<X509Certificate> certificates) {
    return Certificates.toPem(certificates).getBytes(UTF_8);
  }

  private static String logKey(int number) {
    return "ca/log-" + number + "-key.pem";
  }

  private static String historyName(List<String> hosts) {
    byte[] names = String.join(" ", hosts.stream().sorted().toList()).getBytes(UTF_8);
    return "ca/issued-" + HexFormat.of().formatHex(Sha256.of(names), 0, 8) + ".cbor";
  }
}
