/** Rules on an exchange's own merits, which the signer and the verifier share. */
@NullMarked
package dev.sxg.core.internal.rules;

import org.jspecify.annotations.NullMarked;
