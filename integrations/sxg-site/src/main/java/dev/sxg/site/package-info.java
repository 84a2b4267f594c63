/** Reads a folder of signed exchanges, with the chains and validity data published in it. */
@NullMarked
package dev.sxg.site;

import org.jspecify.annotations.NullMarked;
