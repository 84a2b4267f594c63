/** Exchanges that are broken on purpose, for tests. */
@NullMarked
package dev.sxg.core.internal.forge;

import org.jspecify.annotations.NullMarked;
