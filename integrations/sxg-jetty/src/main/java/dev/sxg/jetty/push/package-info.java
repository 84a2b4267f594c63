/**
 * <b>Experimental:</b> HTTP/2 cross-origin push (draft section 5.2). No browser speaks it, the
 * draft assigns it no numbers, and this API may change in any release.
 */
@NullMarked
package dev.sxg.jetty.push;

import org.jspecify.annotations.NullMarked;
