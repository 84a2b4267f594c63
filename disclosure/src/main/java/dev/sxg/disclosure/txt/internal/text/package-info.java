/** From the bytes of a .txt file to its lines. */
@NullMarked
package dev.sxg.disclosure.txt.internal.text;

import org.jspecify.annotations.NullMarked;
