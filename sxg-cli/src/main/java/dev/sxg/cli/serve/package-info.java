/** The commands that run a server. */
@NullMarked
package dev.sxg.cli.serve;

import org.jspecify.annotations.NullMarked;
