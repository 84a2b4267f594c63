/** Turns the November 2020 draft of CSAF 2.0 into the final standard. */
@NullMarked
package dev.sxg.disclosure.csaf.internal.upgrade;

import org.jspecify.annotations.NullMarked;
