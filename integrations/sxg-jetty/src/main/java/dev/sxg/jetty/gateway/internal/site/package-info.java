/** Puts the parts of a gateway together: those of one site, and those that sites share. */
@NullMarked
package dev.sxg.jetty.gateway.internal.site;

import org.jspecify.annotations.NullMarked;
