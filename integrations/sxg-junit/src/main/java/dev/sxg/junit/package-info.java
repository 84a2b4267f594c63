/** A JUnit 5 kit for code that handles exchanges. Start with {@link dev.sxg.junit.SxgExtension}. */
@NullMarked
package dev.sxg.junit;

import org.jspecify.annotations.NullMarked;
