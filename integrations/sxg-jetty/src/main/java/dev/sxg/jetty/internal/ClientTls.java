package dev.sxg.jetty.internal;

import dev.sxg.cert.TlsRefusal;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** Section 4.2: TLS for clients, which refuses a certificate that can sign exchanges. */
public final class ClientTls {
  private ClientTls() {}

  /** Returns a context that otherwise trusts this manager, or for null the system's roots. */
  public static SSLContext context(@Nullable X509TrustManager trust) throws IOException {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      TrustManager refusing = TlsRefusal.wrap(trust == null ? systemTrust() : trust);
      context.init(null, new TrustManager[] {refusing}, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IOException("TLS can't be set up: " + e.getMessage(), e);
    }
  }

  private static X509TrustManager systemTrust() throws GeneralSecurityException {
    var factory = TrustManagerFactory.getInstance("PKIX");
    factory.init((KeyStore) null);
    return (X509TrustManager) factory.getTrustManagers()[0];
  }
}
