/** The cache's routes. */
@NullMarked
package dev.sxg.jetty.cache.internal.serve;

import org.jspecify.annotations.NullMarked;
