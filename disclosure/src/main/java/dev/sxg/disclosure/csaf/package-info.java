/** Checks, upgrades and renders CSAF 2.0 security advisories, offline. */
@NullMarked
package dev.sxg.disclosure.csaf;

import org.jspecify.annotations.NullMarked;
