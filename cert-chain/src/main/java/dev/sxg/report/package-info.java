/** Verdicts as data: reason codes, checks, reports, and the exception that carries a report. */
@NullMarked
package dev.sxg.report;

import org.jspecify.annotations.NullMarked;
