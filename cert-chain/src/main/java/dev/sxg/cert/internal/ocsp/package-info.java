/** OCSP answers, as RFC 6960 defines them. */
@NullMarked
package dev.sxg.cert.internal.ocsp;

import org.jspecify.annotations.NullMarked;
