/** What every command shares: dispatch, streams, exit codes, value types and report printing. */
@NullMarked
package dev.sxg.cli;

import org.jspecify.annotations.NullMarked;
