/** A reverse proxy that signs the public responses of chosen paths. */
@NullMarked
package dev.sxg.jetty.gateway;

import org.jspecify.annotations.NullMarked;
