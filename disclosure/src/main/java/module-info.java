/** Checks, writes and signs security.txt, canary.txt and CSAF advisories. */
module dev.sxg.disclosure {
  requires com.fasterxml.jackson.databind;
  requires com.fasterxml.jackson.dataformat.csv;
  requires packageurl.java;
  requires java.xml;
  requires org.bouncycastle.pg;
  requires org.bouncycastle.provider;
  requires org.commonmark;
  requires org.commonmark.ext.gfm.strikethrough;
  requires org.commonmark.ext.gfm.tables;
  requires org.nibor.autolink;
  requires static transitive org.jspecify;

  exports dev.sxg.disclosure;
  exports dev.sxg.disclosure.csaf;
  exports dev.sxg.disclosure.csaf.provider;
  exports dev.sxg.disclosure.txt;
}
