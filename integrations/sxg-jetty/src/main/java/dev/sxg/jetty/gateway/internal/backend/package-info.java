/** Asks the backend, for a client or for signing. */
@NullMarked
package dev.sxg.jetty.gateway.internal.backend;

import org.jspecify.annotations.NullMarked;
