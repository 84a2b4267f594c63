/** Helpers that know nothing of the protocol, for all of our modules. */
@NullMarked
package dev.sxg.cert.internal.support;

import org.jspecify.annotations.NullMarked;
