/** Writes and checks the folder from which a provider gives out advisories: section 7 of CSAF. */
@NullMarked
package dev.sxg.disclosure.csaf.provider;

import org.jspecify.annotations.NullMarked;
