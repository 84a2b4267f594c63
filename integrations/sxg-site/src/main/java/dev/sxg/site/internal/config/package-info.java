/** How a site is to be signed, from flags or from a file. */
@NullMarked
package dev.sxg.site.internal.config;

import org.jspecify.annotations.NullMarked;
