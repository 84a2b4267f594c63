/** Writes the payloads of verified exchanges as plain files. */
@NullMarked
package dev.sxg.site.internal.extract;

import org.jspecify.annotations.NullMarked;
