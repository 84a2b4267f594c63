/** Text helpers that know nothing of the protocol, for all of our modules. */
@NullMarked
package dev.sxg.report.internal.support;

import org.jspecify.annotations.NullMarked;
