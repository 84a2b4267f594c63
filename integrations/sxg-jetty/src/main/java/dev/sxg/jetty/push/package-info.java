/**
 * <b>Experimental:</b> HTTP/2 cross-origin push (draft section 5.2). No browser speaks it, and the
 * draft assigns it no numbers. The API is as stable as any other here.
 */
@NullMarked
package dev.sxg.jetty.push;

import org.jspecify.annotations.NullMarked;
