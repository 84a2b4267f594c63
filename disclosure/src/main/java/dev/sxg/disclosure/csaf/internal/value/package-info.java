/** Values with a syntax of their own: times, versions, CVSS vectors. */
@NullMarked
package dev.sxg.disclosure.csaf.internal.value;

import org.jspecify.annotations.NullMarked;
