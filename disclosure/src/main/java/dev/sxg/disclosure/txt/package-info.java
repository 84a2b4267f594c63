/**
 * Checks, writes and signs security.txt (RFC 9116) and canary.txt files. Start at {@link
 * dev.sxg.disclosure.txt.TxtChecker}. Nothing here opens a socket or reads a clock.
 */
@NullMarked
package dev.sxg.disclosure.txt;

import org.jspecify.annotations.NullMarked;
