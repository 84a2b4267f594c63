/** Serves exchanges with Jetty: gateway, cache, static server, same-origin responses and push. */
module dev.sxg.jetty {
  requires transitive dev.sxg.core;
  requires transitive dev.sxg.okhttp;
  requires transitive dev.sxg.site;
  requires transitive micrometer.core;
  requires transitive org.eclipse.jetty.http2.server;
  requires transitive org.eclipse.jetty.server;
  requires com.fasterxml.jackson.core;
  requires com.fasterxml.jackson.databind;
  requires com.fasterxml.jackson.dataformat.toml;
  requires com.github.benmanes.caffeine;
  requires micrometer.registry.prometheus;
  requires org.bouncycastle.pkix;
  requires org.bouncycastle.provider;
  requires org.eclipse.jetty.client;
  requires org.eclipse.jetty.compression.gzip;
  requires org.eclipse.jetty.compression.server;
  requires org.eclipse.jetty.http2.client;
  requires org.eclipse.jetty.proxy;
  requires static transitive org.jspecify;

  exports dev.sxg.jetty.cache;
  exports dev.sxg.jetty.gateway;
  exports dev.sxg.jetty.push;
  exports dev.sxg.jetty.sameorigin;
  exports dev.sxg.jetty.site;
}
