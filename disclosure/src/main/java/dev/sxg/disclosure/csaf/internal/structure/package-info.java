/** The shapes that the CSAF and CVSS schemas describe. */
@NullMarked
package dev.sxg.disclosure.csaf.internal.structure;

import org.jspecify.annotations.NullMarked;
