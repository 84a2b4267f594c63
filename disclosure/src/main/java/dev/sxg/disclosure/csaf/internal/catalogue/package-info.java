/** Readers of the CWE catalogue and the language subtag registry. */
@NullMarked
package dev.sxg.disclosure.csaf.internal.catalogue;

import org.jspecify.annotations.NullMarked;
