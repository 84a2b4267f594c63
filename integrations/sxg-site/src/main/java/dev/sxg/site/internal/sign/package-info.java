/** Turns source files into exchanges, and keeps a signed folder in line with them. */
@NullMarked
package dev.sxg.site.internal.sign;

import org.jspecify.annotations.NullMarked;
