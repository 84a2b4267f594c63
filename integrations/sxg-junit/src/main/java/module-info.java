/** A JUnit 5 extension and assertions for signed exchanges. */
module dev.sxg.junit {
  requires transitive dev.sxg.core;
  requires transitive org.junit.jupiter.api;
  requires java.net.http;
  requires static transitive org.jspecify;

  exports dev.sxg.junit;
}
