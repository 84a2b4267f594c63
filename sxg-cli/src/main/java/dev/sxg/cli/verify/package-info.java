/** The commands of someone who holds an exchange: verify and refresh. */
@NullMarked
package dev.sxg.cli.verify;

import org.jspecify.annotations.NullMarked;
