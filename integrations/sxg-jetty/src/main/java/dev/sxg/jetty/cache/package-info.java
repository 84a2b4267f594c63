/** A distributor: a cache of other publishers' exchanges that serves only what verifies. */
@NullMarked
package dev.sxg.jetty.cache;

import org.jspecify.annotations.NullMarked;
