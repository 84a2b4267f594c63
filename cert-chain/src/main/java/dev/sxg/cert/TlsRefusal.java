package dev.sxg.cert;

import dev.sxg.cert.internal.Oids;
import java.net.Socket;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Objects;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.X509ExtendedTrustManager;
import javax.net.ssl.X509TrustManager;

/**
 * Keeps certificates for exchanges out of TLS. The draft (4.2 and 6.7) has clients refuse them
 * there, so that a key which signs exchanges is never also exposed in handshakes.
 */
public final class TlsRefusal {
  private TlsRefusal() {}

  /**
   * Returns a trust manager that refuses a peer whose own certificate has the CanSignHttpExchanges
   * extension, and leaves every other decision to the delegate.
   *
   * <p>A delegate that is not an {@link X509ExtendedTrustManager} cannot check host names. A
   * connection that asks its trust manager to do so is then refused, and not left unchecked.
   */
  public static X509ExtendedTrustManager wrap(X509TrustManager delegate) {
    return new Refusing(Objects.requireNonNull(delegate));
  }

  private static final class Refusing extends X509ExtendedTrustManager {
    private final X509TrustManager delegate;

    Refusing(X509TrustManager delegate) {
      this.delegate = delegate;
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType)
        throws CertificateException {
      refuseExchangeSigner(chain);
      delegate.checkClientTrusted(chain, authType);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType, Socket socket)
        throws CertificateException {
      refuseExchangeSigner(chain);
      if (delegate instanceof X509ExtendedTrustManager extended) {
        extended.checkClientTrusted(chain, authType, socket);
      } else {
        refuseHostCheck(socket);
        delegate.checkClientTrusted(chain, authType);
      }
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType, SSLEngine engine)
        throws CertificateException {
      refuseExchangeSigner(chain);
      if (delegate instanceof X509ExtendedTrustManager extended) {
        extended.checkClientTrusted(chain, authType, engine);
      } else {
        refuseHostCheck(engine);
        delegate.checkClientTrusted(chain, authType);
      }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType)
        throws CertificateException {
      refuseExchangeSigner(chain);
      delegate.checkServerTrusted(chain, authType);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType, Socket socket)
        throws CertificateException {
      refuseExchangeSigner(chain);
      if (delegate instanceof X509ExtendedTrustManager extended) {
        extended.checkServerTrusted(chain, authType, socket);
      } else {
        refuseHostCheck(socket);
        delegate.checkServerTrusted(chain, authType);
      }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType, SSLEngine engine)
        throws CertificateException {
      refuseExchangeSigner(chain);
      if (delegate instanceof X509ExtendedTrustManager extended) {
        extended.checkServerTrusted(chain, authType, engine);
      } else {
        refuseHostCheck(engine);
        delegate.checkServerTrusted(chain, authType);
      }
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return delegate.getAcceptedIssuers();
    }
  }

  private static void refuseExchangeSigner(X509Certificate[] chain) throws CertificateException {
    if (chain == null || chain.length == 0) {
      throw new IllegalArgumentException("there is no certificate to check");
    }
    if (chain[0].getExtensionValue(Oids.CAN_SIGN_HTTP_EXCHANGES) != null) {
      throw new CertificateException(
          "the peer's certificate has the CanSignHttpExchanges extension, and must not be used"
              + " for TLS; the peer needs a separate certificate without it");
    }
  }

  private static void refuseHostCheck(Socket socket) throws CertificateException {
    if (socket instanceof SSLSocket tls) {
      refuseHostCheck(tls.getSSLParameters());
    }
  }

  private static void refuseHostCheck(SSLEngine engine) throws CertificateException {
    if (engine != null) {
      refuseHostCheck(engine.getSSLParameters());
    }
  }

  // JSSE checks the host itself for a plain trust manager, but not once that is wrapped in ours.
  private static void refuseHostCheck(SSLParameters parameters) throws CertificateException {
    String algorithm = parameters.getEndpointIdentificationAlgorithm();
    if (algorithm != null && !algorithm.isEmpty()) {
      throw new CertificateException(
          "the connection asks for a host name check, which the wrapped trust manager cannot make;"
              + " wrap an X509ExtendedTrustManager, such as one from TrustManagerFactory");
    }
  }
}
