/** The cache's files. */
@NullMarked
package dev.sxg.jetty.cache.internal.store;

import org.jspecify.annotations.NullMarked;
