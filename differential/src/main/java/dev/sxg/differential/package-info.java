/** Puts generated exchanges to the verifier and to Chromium, and reports where they differ. */
@NullMarked
package dev.sxg.differential;

import org.jspecify.annotations.NullMarked;
