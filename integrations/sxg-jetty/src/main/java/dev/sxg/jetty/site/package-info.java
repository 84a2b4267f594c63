/** Serves a signed folder. */
@NullMarked
package dev.sxg.jetty.site;

import org.jspecify.annotations.NullMarked;
