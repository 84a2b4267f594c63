/** Signs and verifies Signed HTTP Exchanges. */
module dev.sxg.core {
  requires transitive dev.sxg.cert;
  requires com.fasterxml.jackson.core;
  requires com.fasterxml.jackson.dataformat.cbor;
  // For the compiler alone: the jar holds its own renamed part of ICU.
  requires static com.ibm.icu;
  // Only ExchangeBodyHandler needs it, and whoever uses that has it.
  requires static transitive java.net.http;
  requires static transitive org.jspecify;

  exports dev.sxg.core;
  exports dev.sxg.core.internal.http to
      dev.sxg.jetty,
      dev.sxg.okhttp,
      dev.sxg.servlet,
      dev.sxg.site;
  exports dev.sxg.core.internal.url to
      dev.sxg.acme,
      dev.sxg.jetty,
      dev.sxg.junit,
      dev.sxg.okhttp,
      dev.sxg.servlet,
      dev.sxg.site;
}
