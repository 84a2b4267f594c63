/** Signs the public responses of a servlet application. */
module dev.sxg.servlet {
  requires transitive dev.sxg.core;
  requires transitive jakarta.servlet;
  requires static transitive org.jspecify;

  exports dev.sxg.servlet;
}
