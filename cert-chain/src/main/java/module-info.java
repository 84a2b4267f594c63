/** Keys, certificate chains, the trust placed in them, and the reports that say why. */
module dev.sxg.cert {
  requires com.fasterxml.jackson.core;
  requires com.fasterxml.jackson.dataformat.cbor;
  // Before Java 22, a linked image has no elliptic curves unless it is asked for them.
  requires jdk.crypto.ec;
  requires org.bouncycastle.pkix;
  requires org.bouncycastle.provider;
  requires static com.sun.jna;
  requires static org.conscrypt;
  requires static transitive org.jspecify;

  exports dev.sxg.cert;
  exports dev.sxg.report;
  exports dev.sxg.cert.internal.cbor to
      dev.sxg.core;
  exports dev.sxg.cert.internal.crypto to
      dev.sxg.core;
  exports dev.sxg.report.internal.support to
      dev.sxg.acme,
      dev.sxg.core,
      dev.sxg.jetty,
      dev.sxg.okhttp,
      dev.sxg.site;
  exports dev.sxg.cert.internal.support to
      dev.sxg.acme,
      dev.sxg.core,
      dev.sxg.jetty,
      dev.sxg.okhttp,
      dev.sxg.servlet,
      dev.sxg.site;
  exports dev.sxg.cert.internal.path to
      dev.sxg.core;
}
