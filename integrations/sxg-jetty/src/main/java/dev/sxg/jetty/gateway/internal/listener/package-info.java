/** The address and threads on which a gateway takes requests. */
@NullMarked
package dev.sxg.jetty.gateway.internal.listener;

import org.jspecify.annotations.NullMarked;
