package dev.sxg.maven;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.DevCa;
import dev.sxg.cert.Keys;
import dev.sxg.cert.Passphrase;
import dev.sxg.cert.Pkcs11;
import dev.sxg.cert.SigningKey;
import dev.sxg.okhttp.Fetcher;
import dev.sxg.report.SxgException;
import dev.sxg.report.internal.support.Terminal;
import dev.sxg.site.OriginRequest;
import dev.sxg.site.SigningListener;
import dev.sxg.site.SiteChanges;
import dev.sxg.site.SiteChanges.Action;
import dev.sxg.site.SiteSigner;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/**
 * Signs a folder as a site. A later build signs only what changed or is past half its life. The
 * key's passphrase or PIN comes from the environment variable SXG_PASSPHRASE.
 */
@Mojo(name = "sign", defaultPhase = LifecyclePhase.PREPARE_PACKAGE, threadSafe = true)
public final class SignMojo extends SiteMojo {
  // Not a parameter, since Maven's debug log shows those.
  static final String PASSPHRASE_VARIABLE = "SXG_PASSPHRASE";

  /** The folder to sign. */
  @Parameter(property = "sxg.source", defaultValue = "${project.basedir}/src/main/site")
  File source = new File("");

  /** The private key: a PEM, DER or PKCS#12 file, or a pkcs11: URI. */
  @Parameter(property = "sxg.key")
  @Nullable String key;

  /** The chain, as PEM or cert-chain+cbor. The default is the one in the key's file. */
  @Parameter(property = "sxg.cert")
  @Nullable File cert;

  /** Keeps the record of what was signed in this folder, apart from the output. */
  @Parameter(property = "sxg.state")
  @Nullable File state;

  /** Signs every file again, even from a source that shares none with the output. */
  @Parameter(property = "sxg.force", defaultValue = "false")
  boolean force;

  @Parameter(defaultValue = "${project.build.outputDirectory}", readonly = true, required = true)
  File classes = new File("");

  /** Maven makes one for each execution. */
  public SignMojo() {}

  @Override
  void run() throws IOException, MojoFailureException {
    if (dev && (key != null || cert != null)) {
      throw new MojoFailureException(
          "<dev> brings its own key and certificate; drop it, or drop <key> and <cert>");
    } else if (!dev && key == null) {
      throw new MojoFailureException("no key; set <key> and <cert>, or -Dsxg.dev to try things");
    } else if (!source.isDirectory()) {
      throw new MojoFailureException(source + " is not a folder; set <source> to the site's");
    }
    SiteSigner.Builder builder = siteSettings().force(force).listener(new Logging());
    String host =
        builder
            .host()
            .orElseThrow(
                () -> new MojoFailureException("no URL; set <url>, as in https://example.org/"));
    if (state != null) {
      builder.stateFolder(state.toPath());
    }
    builder.checkFolders(source.toPath(), output.toPath());
    if (key == null) {
      protect(devFolder.toPath(), builder);
      DevCa ca = DevCa.open(devFolder.toPath(), InstantSource.system());
      DevCa.Identity issued = ca.issue(host);
      builder.key(issued.key(), issued.chain()).responder(ca.responder());
    } else {
      useKey(key, builder);
    }
    report(builder.build().sign(source.toPath(), output.toPath()));
  }

  private void useKey(String name, SiteSigner.Builder builder)
      throws IOException, MojoFailureException {
    Passphrase passphrase =
        () -> Objects.requireNonNullElse(System.getenv(PASSPHRASE_VARIABLE), "").toCharArray();
    Path keyFile = Pkcs11.isUri(name) ? null : inProject(name);
    if (keyFile != null) {
      protect(keyFile, builder);
    }
    SigningKey opened =
        keyFile == null ? Pkcs11.open(name, passphrase) : Keys.read(keyFile, passphrase);
    if (cert == null && !Keys.isP256(opened.publicKey())) {
      builder.key(opened, null);
      return;
    }
    Path chainFile = cert == null ? keyFile : cert.toPath();
    builder
        .key(opened, readChain(chainFile, passphrase))
        .responder(DevCa.responderBeside(chainFile, InstantSource.system(), this::askCa));
  }

  private CertChain readChain(@Nullable Path file, Passphrase passphrase)
      throws IOException, MojoFailureException {
    String missing = "a P-256 key signs with its certificate; set <cert>";
    if (file == null) {
      throw new MojoFailureException(missing);
    }
    try {
      return CertChain.read(file, passphrase);
    } catch (SxgException e) {
      if (cert == null) {
        throw new MojoFailureException(missing + " (" + Explanations.of(e) + ")");
      }
      throw e;
    }
  }

  /** The publisher's own CA may well be on a private network. */
  private byte[] askCa(String responderUrl, byte[] request) throws IOException {
    if (isOffline()) {
      throw new IOException("the build is offline");
    }
    return Fetcher.builder().allowPrivateAddresses(true).build().ocsp().send(responderUrl, request);
  }

  /** Keeps a key, or a folder of keys, out of the exchanges, the output, a jar and a war. */
  private void protect(Path keys, SiteSigner.Builder builder)
      throws IOException, MojoFailureException {
    List<Path> packaged = List.of(classes.toPath(), inProject("src/main/webapp"));
    KeyLeaks.refuseWithin(keys, List.of(output.toPath()));
    KeyLeaks.refuseWithin(keys, packaged);
    KeyLeaks.refuseCopies(keys, packaged);
    // The signer passes over a hidden folder, but over no other folder of keys.
    if (dev && !devFolder.getName().startsWith(".")) {
      KeyLeaks.refuseWithin(keys, List.of(source.toPath()));
    }
    builder.secret(keys);
  }

  private void report(SiteChanges changes) throws MojoFailureException {
    List<String> refused = new ArrayList<>();
    for (SiteChanges.Entry file : changes.files()) {
      String name = Terminal.safe(file.name());
      String why = file.problem().map(Explanations::of).orElseGet(() -> Terminal.safe(file.why()));
      String line = word(file.action()) + " " + name + (why.isEmpty() ? "" : ": " + why);
      switch (file.action()) {
        case REFUSED -> refused.add(name + ": " + why);
        case SIGNED, RENEWED, UNCHANGED -> getLog().debug(line);
        default -> getLog().info(line);
      }
    }
    if (!changes.precompressedTwins().isEmpty()) {
      getLog()
          .warn(
              "precompressed twins such as %s are signed as files of their own; exclude them in <config>"
                  .formatted(Terminal.safe(changes.precompressedTwins().get(0))));
    }
    for (OriginRequest request : changes.originRequests()) {
      getLog().debug(Terminal.safe("a page will still ask the network for " + request));
    }
    getLog().info(totals(changes));
    if (!refused.isEmpty()) {
      throw Explanations.failure(refused.size() + " could not be signed:", refused, getLog());
    }
  }

  private String totals(SiteChanges changes) {
    return Stream.of(Action.values())
            .filter(action -> action == Action.SIGNED || changes.count(action) > 0)
            .map(action -> changes.count(action) + " " + word(action))
            .collect(Collectors.joining(", ", "", " in " + output))
        + changes.earliestExpiry().map(first -> "; earliest expiry " + first).orElse("");
  }

  private static String word(Action action) {
    return action.name().toLowerCase(Locale.ROOT);
  }

  private final class Logging implements SigningListener {
    @Override
    public void note(String message) {
      getLog().info(Terminal.safe(message));
    }

    @Override
    public void warn(String message) {
      getLog().warn(Terminal.safe(message));
    }
  }
}
