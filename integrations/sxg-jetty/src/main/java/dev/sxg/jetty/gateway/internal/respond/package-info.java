/** Answers clients with exchanges, chains and validity data. */
@NullMarked
package dev.sxg.jetty.gateway.internal.respond;

import org.jspecify.annotations.NullMarked;
