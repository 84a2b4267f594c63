/** Prints the findings on a security.txt, a canary.txt or a CSAF advisory. */
@NullMarked
package dev.sxg.cli.findings;

import org.jspecify.annotations.NullMarked;
