/** The {@code securitytxt} commands. */
@NullMarked
package dev.sxg.cli.securitytxt;

import org.jspecify.annotations.NullMarked;
