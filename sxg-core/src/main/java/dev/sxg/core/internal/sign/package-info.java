/** Making signatures, and the heads of exchanges around them. */
@NullMarked
package dev.sxg.core.internal.sign;

import org.jspecify.annotations.NullMarked;
