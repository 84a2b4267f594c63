/**
 * Signs and verifies exchanges. Start with {@link dev.sxg.core.Signer} and {@link
 * dev.sxg.core.Verifier}.
 */
@NullMarked
package dev.sxg.core;

import org.jspecify.annotations.NullMarked;
