/** Signed certificate timestamps, their logs and Chrome's policy on them. */
@NullMarked
package dev.sxg.cert.internal.ct;

import org.jspecify.annotations.NullMarked;
