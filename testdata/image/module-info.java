/** A user's module, which ImageIT links into a runtime image. */
module org.example.image {
  requires dev.sxg.core;
}
