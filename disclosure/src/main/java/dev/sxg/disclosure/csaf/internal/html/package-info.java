/** Writes an advisory as a page of HTML. */
@NullMarked
package dev.sxg.disclosure.csaf.internal.html;

import org.jspecify.annotations.NullMarked;
