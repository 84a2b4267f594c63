/** The parts of the static server. Not API. */
@NullMarked
package dev.sxg.jetty.site.internal;

import org.jspecify.annotations.NullMarked;
