package dev.sxg.cert.internal.support;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** TLS for a client that shows no certificate, and the trust manager that it goes by. */
public record ClientTls(SSLContext context, X509TrustManager trust) {
  /**
   * Trusts the given manager, or for null the system's roots, and any further roots.
   *
   * @param guard wraps that trust in the caller's own refusals
   */
  public static ClientTls of(
      @Nullable X509TrustManager given,
      List<X509Certificate> more,
      UnaryOperator<X509TrustManager> guard)
      throws IOException {
    try {
      X509TrustManager trust = given == null ? trusting(null) : given;
      if (!more.isEmpty()) {
        List<X509Certificate> roots = new ArrayList<>(List.of(trust.getAcceptedIssuers()));
        roots.addAll(more);
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        for (int i = 0; i < roots.size(); i++) {
          store.setCertificateEntry(Integer.toString(i), roots.get(i));
        }
        trust = trusting(store);
      }
      X509TrustManager guarded = guard.apply(trust);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, new TrustManager[] {guarded}, null);
      return new ClientTls(context, guarded);
    } catch (GeneralSecurityException e) {
      throw new IOException("TLS can't be set up: " + e.getMessage(), e);
    }
  }

  private static X509TrustManager trusting(@Nullable KeyStore roots)
      throws GeneralSecurityException {
    var factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(roots);
    for (TrustManager manager : factory.getTrustManagers()) {
      if (manager instanceof X509TrustManager x509) {
        return x509;
      }
    }
    throw new GeneralSecurityException("this JVM has no X.509 trust manager");
  }
}
