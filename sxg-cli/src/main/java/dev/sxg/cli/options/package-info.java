/** Options that several commands share. */
@NullMarked
package dev.sxg.cli.options;

import org.jspecify.annotations.NullMarked;
