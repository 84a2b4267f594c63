/** Writes the configurations with which other web servers serve a signed folder. */
@NullMarked
package dev.sxg.site.internal.webserver;

import org.jspecify.annotations.NullMarked;
