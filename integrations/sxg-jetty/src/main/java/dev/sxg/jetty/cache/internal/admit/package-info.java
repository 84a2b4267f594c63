/** What gets into the cache, and how long it stays. */
@NullMarked
package dev.sxg.jetty.cache.internal.admit;

import org.jspecify.annotations.NullMarked;
