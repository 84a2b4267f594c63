/** The fields of a .txt file: their grammar and their rules. */
@NullMarked
package dev.sxg.disclosure.txt.internal.fields;

import org.jspecify.annotations.NullMarked;
