package dev.sxg.cert;

import java.io.IOException;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes a {@link TrustPolicy} from what a tool's user chose, and fills in what they left open. It
 * is not thread-safe.
 *
 * <p>Named roots and a development CA replace the system's roots. Unless transparency is decided
 * here, a development CA brings its own logs, named roots alone need no SCTs, and under the
 * system's roots the verdict is undetermined.
 */
public final class TrustChoices {
  private final List<X509Certificate> roots = new ArrayList<>();
  private @Nullable Path devFolder;
  private @Nullable Function<TrustPolicy.Roots, TrustPolicy> transparency;

  private TrustChoices() {}

  /** Starts with nothing chosen. */
  public static TrustChoices create() {
    return new TrustChoices();
  }

  /** Trusts these roots too. */
  public TrustChoices roots(Collection<X509Certificate> trusted) {
    roots.addAll(trusted);
    return this;
  }

  /** Trusts the development CA in a folder too. */
  public TrustChoices devCa(Path folder) {
    devFolder = folder;
    return this;
  }

  /** Requires SCTs from these logs. The last choice about transparency holds. */
  public TrustChoices requireTransparency(CtLogList logs) {
    transparency = trusted -> trusted.requireTransparency(logs);
    return this;
  }

  /** Requires SCTs from the logs of a list that is loaded when it is needed. */
  public TrustChoices requireTransparencyFrom(CtLogList.Source logs) {
    transparency = trusted -> trusted.requireTransparencyFrom(logs);
    return this;
  }

  /** Requires no SCTs. */
  public TrustChoices skipTransparency() {
    transparency = TrustPolicy.Roots::skipTransparency;
    return this;
  }

  /**
   * Returns the policy.
   *
   * @throws IOException if a development CA was chosen, and its folder holds none
   */
  public TrustPolicy policy() throws IOException {
    List<X509Certificate> named = new ArrayList<>(roots);
    if (devFolder != null) {
      TrustPolicy own = DevCa.readTrust(devFolder);
      if (roots.isEmpty() && transparency == null) {
        return own;
      }
      named.addAll(Certificates.read(devFolder.resolve(DevFolder.ROOT)));
    }
    TrustPolicy.Roots trusted =
        named.isEmpty() ? TrustPolicy.systemRoots() : TrustPolicy.roots(named);
    if (transparency != null) {
      return transparency.apply(trusted);
    } else if (devFolder != null) {
      return trusted.requireTransparency(new DevFolder(devFolder).logs());
    }
    return named.isEmpty()
        ? trusted.transparencyUnavailable(
            "a public certificate needs SCTs, and no list of CT logs was given")
        : trusted.skipTransparency();
  }
}
