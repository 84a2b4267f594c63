/** Fetches chains, OCSP answers and exchanges with OkHttp. */
module dev.sxg.okhttp {
  requires transitive dev.sxg.core;
  requires transitive okhttp3;
  requires okio;
  requires static transitive org.jspecify;

  exports dev.sxg.okhttp;
}
