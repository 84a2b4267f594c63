/** Fetches chains, OCSP answers and validity data, and verifies responses, with OkHttp. */
@NullMarked
package dev.sxg.okhttp;

import org.jspecify.annotations.NullMarked;
