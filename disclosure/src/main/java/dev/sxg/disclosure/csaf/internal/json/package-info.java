/** Strict, bounded reading of JSON, and values that know their pointer. */
@NullMarked
package dev.sxg.disclosure.csaf.internal.json;

import org.jspecify.annotations.NullMarked;
