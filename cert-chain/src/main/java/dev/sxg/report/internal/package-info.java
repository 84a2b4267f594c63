/** Escaping that reports and the command line share. */
@NullMarked
package dev.sxg.report.internal;

import org.jspecify.annotations.NullMarked;
