/** The tests of CSAF 2.0, section 6. */
@NullMarked
package dev.sxg.disclosure.csaf.internal.rules;

import org.jspecify.annotations.NullMarked;
