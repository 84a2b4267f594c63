/** The lint command. */
@NullMarked
package dev.sxg.cli.lint;

import org.jspecify.annotations.NullMarked;
