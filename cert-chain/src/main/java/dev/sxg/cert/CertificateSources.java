package dev.sxg.cert;

import dev.sxg.cert.internal.path.X509;
import dev.sxg.cert.internal.support.SmallFiles;
import dev.sxg.report.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where a {@link CertificateKeeper} looks for a renewed certificate. Each is cheap to ask. */
final class CertificateSources {
  private CertificateSources() {}

  /** Goes by content, since times and inodes miss a copy that keeps them, or a swapped link. */
  static final class InFile implements CertificateKeeper.ChainLoader {
    private final Path file;
    private final Passphrase passphrase;
    private byte[] content = new byte[0];
    private @Nullable CertChain chain;

    InFile(Path file, Passphrase passphrase) {
      this.file = file;
      this.passphrase = passphrase;
    }

    @Override
    public CertChain load() throws IOException {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        // A pipe can be read only once.
        chain = chain == null ? CertChain.read(file, passphrase) : chain;
        return chain;
      }
      byte[] now = SmallFiles.read(file, CertChain.MAX_BYTES, Reason.CHAIN_TOO_LARGE);
      if (chain == null || !Arrays.equals(now, content)) {
        chain = CertChain.read(file, passphrase);
        content = now;
      }
      return chain;
    }
  }

  /** Issues again while the old leaf would still outlast any signature. */
  static final class FromDevCa {
    private static final Duration RENEW_BEFORE = Duration.ofDays(7);

    private final DevCa ca;
    private final String host;
    private DevCa.@Nullable Identity identity;

    FromDevCa(DevCa ca, String host) {
      this.ca = ca;
      this.host = host;
    }

    CertChain chain(InstantSource clock) throws IOException {
      if (identity == null
          || clock.instant().plus(RENEW_BEFORE).isAfter(X509.notAfter(identity.chain().leaf()))) {
        identity = ca.issue(host);
      }
      return identity.chain();
    }

    SigningKey key() {
      return Objects.requireNonNull(identity).key();
    }
  }
}
