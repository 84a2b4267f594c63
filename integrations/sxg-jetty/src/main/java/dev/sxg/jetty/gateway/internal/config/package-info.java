/** What a gateway was told. */
@NullMarked
package dev.sxg.jetty.gateway.internal.config;

import org.jspecify.annotations.NullMarked;
