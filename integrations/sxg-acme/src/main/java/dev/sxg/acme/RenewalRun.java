package dev.sxg.acme;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.sxg.cert.CertChain;
import dev.sxg.cert.CertificateDoctor;
import dev.sxg.cert.Certificates;
import dev.sxg.cert.Keys;
import dev.sxg.cert.Passphrase;
import dev.sxg.cert.SigningKey;
import dev.sxg.cert.internal.support.AtomicFile;
import dev.sxg.cert.internal.support.FileFailures;
import dev.sxg.report.Check;
import dev.sxg.report.Diagnosis;
import dev.sxg.report.Reason;
import dev.sxg.report.Report;
import dev.sxg.report.SxgException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One run: decides whether a certificate is needed, gets it, and installs it if it is fit. */
final class RenewalRun {
  private final AcmeSettings settings;
  private final AcmeState state;
  private final PairFiles files;
  private final Path namedCertificate;
  private final List<String> warnings = new ArrayList<>();
  private final Path orderFolder;
  private final CaDialogue ca;

  RenewalRun(AcmeSettings settings, AcmeState state, PairFiles files, Path namedCertificate)
      throws IOException {
    Path caFolder = state.caFolder(settings.directory());
    this.settings = settings;
    this.state = state;
    this.files = files;
    this.namedCertificate = namedCertificate;
    this.orderFolder = AcmeState.orderFolder(caFolder, settings.hosts());
    this.ca = new CaDialogue(settings, caFolder, warnings::add);
  }

  CertificateInUse run(boolean force) throws IOException {
    files.recover();
    // A file that holds something else is never overwritten, so these throw.
    PublicKey key = isThere(files.key) ? Keys.read(files.key).publicKey() : null;
    List<X509Certificate> held =
        isThere(files.certificate) ? Certificates.read(files.certificate) : List.of();
    Diagnosis found =
        key == null || held.isEmpty() ? null : examine(Files.readAllBytes(files.certificate), key);
    CertChain fit = found != null && found.report().isValid() ? CertChain.of(held) : null;

    Path orderKey = orderFolder.resolve("key.pem");
    boolean unfinished = Files.exists(orderKey);
    if (fit != null && unfinished && sameKey(Keys.readPublic(orderKey), fit)) {
      // The last run was killed after it had installed the pair.
      AcmeState.deleteFolder(orderFolder);
      return new CertificateInUse(fit, true, warnings);
    } else if (fit != null && !force && !isOrdered() && !isDue(fit.leaf())) {
      return new CertificateInUse(fit, false, warnings);
    }
    files.requireWritable();
    byte[] issued = obtain(orderKey);
    Diagnosis diagnosis = judge(issued, Keys.readPublic(orderKey));
    if (fit != null && found != null && hasGoodAnswer(found) && !hasGoodAnswer(diagnosis)) {
      // Nothing can be signed without an answer, so the new pair waits in the state.
      SxgException.throwIfFailed(diagnosis.warnings().stream().filter(RenewalRun::isOcsp).toList());
    }
    diagnosis.warnings().stream()
        .filter(Check::isFailed)
        .forEach(check -> warnings.add(check.toString()));
    if (!held.isEmpty()) {
      state.retire(
          files.key,
          namedCertificate,
          Certificates.parseLeaf(
              Files.readAllBytes(files.certificate),
              files.certificate.toString(),
              Passphrase.NONE));
    }
    state.pointFrom(namedCertificate);
    files.install(Files.readAllBytes(orderKey), issued);
    AcmeState.deleteFolder(orderFolder);
    return new CertificateInUse(CertChain.read(files.certificate), true, warnings);
  }

  private boolean isOrdered() {
    return Files.exists(orderFolder.resolve("url"));
  }

  private boolean isDue(X509Certificate leaf) {
    Instant now = settings.clock().instant();
    Instant end = leaf.getNotAfter().toInstant();
    Duration life = Duration.between(leaf.getNotBefore().toInstant(), end);
    boolean late = !now.isBefore(end.minus(life.dividedBy(3)));
    try {
      // It is asked even when the answer can't matter, as the order then says what it replaces.
      return ca.renewalWindow(leaf).filter(start -> !now.isBefore(start)).isPresent() || late;
    } catch (IOException e) {
      if (!late) {
        warnings.add("the CA's renewal information is not known: " + FileFailures.cause(e));
      }
      return late;
    }
  }

  private byte[] obtain(Path orderKey) throws IOException {
    Path issued = orderFolder.resolve("cert.pem");
    if (!Files.exists(orderKey)) {
      AcmeState.deleteFolder(orderFolder);
    }
    if (!Files.exists(issued)) {
      if (settings.caa() != null) {
        SxgException.throwIfFailed(settings.caa().check(settings.hosts()));
      }
      Files.createDirectories(orderFolder);
      SigningKey key = Keys.of(AcmeState.key(orderKey));
      try {
        AtomicFile.write(
            issued, Certificates.toPem(ca.obtain(orderFolder, key)).getBytes(US_ASCII));
      } catch (SxgException e) {
        // A refusal ends the matter, so that a later run does not order while there is no need.
        if (e.reason().equals(AcmeReasons.REFUSED)) {
          AcmeState.deleteFolder(orderFolder);
        }
        throw e;
      }
    }
    return Files.readAllBytes(issued);
  }

  /** An unfit certificate is thrown away, unless time alone will cure it. */
  private Diagnosis judge(byte[] issued, PublicKey key) throws IOException {
    Diagnosis diagnosis = examine(issued, key);
    List<Check> faults = diagnosis.report().failures();
    if (!faults.stream().allMatch(fault -> fault.reason().equals(Reason.CERT_NOT_YET_VALID))) {
      Files.move(
          orderFolder.resolve("cert.pem"),
          orderFolder.resolveSibling("refused.pem"),
          StandardCopyOption.ATOMIC_MOVE);
      AcmeState.deleteFolder(orderFolder);
    }
    SxgException.throwIfFailed(faults);
    return diagnosis;
  }

  private Diagnosis examine(byte[] certificates, PublicKey key) throws IOException {
    Diagnosis diagnosis =
        CertificateDoctor.parse(certificates, "the certificate", Passphrase.NONE)
            .key(() -> key)
            .responder(settings.responder())
            .examine(settings.clock().instant());
    List<Check> checks = new ArrayList<>(diagnosis.report().checks());
    if (diagnosis.report().isValid()) {
      CertChain chain = CertChain.parse(certificates, "the certificate", Passphrase.NONE);
      settings.hosts().stream()
          .filter(host -> !chain.hosts().contains(host))
          .forEach(host -> checks.addAll(chain.checkForSigning(host, settings.clock().instant())));
    }
    return new Diagnosis(Report.of(null, checks), diagnosis.warnings());
  }

  private static boolean hasGoodAnswer(Diagnosis diagnosis) {
    return diagnosis.warnings().stream().noneMatch(check -> check.isFailed() && isOcsp(check));
  }

  /** The doctor's only other warning is of a near end. */
  private static boolean isOcsp(Check check) {
    return !check.reason().equals(CertificateDoctor.NEAR_EXPIRY);
  }

  private static boolean sameKey(PublicKey key, CertChain chain) {
    return Arrays.equals(key.getEncoded(), chain.leaf().getPublicKey().getEncoded());
  }

  private static boolean isThere(Path file) throws IOException {
    return Files.exists(file) && Files.size(file) > 0;
  }
}
