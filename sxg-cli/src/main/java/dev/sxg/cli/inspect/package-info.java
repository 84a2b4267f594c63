/** The inspect command. */
@NullMarked
package dev.sxg.cli.inspect;

import org.jspecify.annotations.NullMarked;
