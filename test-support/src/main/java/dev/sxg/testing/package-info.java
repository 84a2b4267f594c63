/** Finds the files and programs that tests need. */
@NullMarked
package dev.sxg.testing;

import org.jspecify.annotations.NullMarked;
