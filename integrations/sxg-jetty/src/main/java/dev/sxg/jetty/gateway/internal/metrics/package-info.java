/** What a gateway counts. */
@NullMarked
package dev.sxg.jetty.gateway.internal.metrics;

import org.jspecify.annotations.NullMarked;
