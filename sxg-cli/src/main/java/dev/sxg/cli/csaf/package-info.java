/** The {@code sxg csaf} commands. */
@NullMarked
package dev.sxg.cli.csaf;

import org.jspecify.annotations.NullMarked;
