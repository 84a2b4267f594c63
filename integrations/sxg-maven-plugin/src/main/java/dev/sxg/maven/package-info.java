/** The Maven goals. Their names and parameters are promised; these classes are not. */
@NullMarked
package dev.sxg.maven;

import org.jspecify.annotations.NullMarked;
