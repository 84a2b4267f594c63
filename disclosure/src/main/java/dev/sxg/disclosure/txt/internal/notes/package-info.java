/** What a check of a .txt file can find, and where it is collected. */
@NullMarked
package dev.sxg.disclosure.txt.internal.notes;

import org.jspecify.annotations.NullMarked;
