/** The mi-sha256-03 content coding, as streams in both directions. */
@NullMarked
package dev.sxg.core.internal.mice;

import org.jspecify.annotations.NullMarked;
