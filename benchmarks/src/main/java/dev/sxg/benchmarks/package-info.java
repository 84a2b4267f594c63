/** Measures the library and the command against openssl. */
@NullMarked
package dev.sxg.benchmarks;

import org.jspecify.annotations.NullMarked;
