/** One fuzz target for each parser, with the seeds that it starts from. */
@NullMarked
package dev.sxg.fuzz;

import org.jspecify.annotations.NullMarked;
