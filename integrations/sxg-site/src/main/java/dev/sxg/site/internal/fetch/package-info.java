/** Fetches the pages of a site that is no folder, with their assets. */
@NullMarked
package dev.sxg.site.internal.fetch;

import org.jspecify.annotations.NullMarked;
