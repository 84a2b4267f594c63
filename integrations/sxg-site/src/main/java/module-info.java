/** Signs and renews a folder as a site. */
module dev.sxg.site {
  requires transitive dev.sxg.core;
  requires dev.sxg.disclosure;
  requires com.fasterxml.jackson.databind;
  requires com.fasterxml.jackson.dataformat.toml;
  requires java.xml;
  requires org.jsoup;
  requires static org.dnsjava;
  requires static transitive org.jspecify;

  exports dev.sxg.site;
}
