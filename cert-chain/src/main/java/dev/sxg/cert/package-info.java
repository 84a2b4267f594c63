/** Keys, certificate chains and the trust placed in them. */
@NullMarked
package dev.sxg.cert;

import org.jspecify.annotations.NullMarked;
