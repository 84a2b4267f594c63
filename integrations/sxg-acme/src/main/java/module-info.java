/** Gets and renews signing certificates by ACME. */
module dev.sxg.acme {
  requires transitive dev.sxg.site;
  requires dev.sxg.okhttp;
  requires java.net.http;
  requires jdk.httpserver;
  requires org.bouncycastle.pkix;
  requires org.bouncycastle.provider;
  requires org.dnsjava;
  requires org.shredzone.acme4j;
  requires static transitive org.jspecify;

  exports dev.sxg.acme;
}
