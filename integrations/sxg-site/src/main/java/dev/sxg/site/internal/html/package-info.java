/** Finds a page's character encoding and the assets that it loads. */
@NullMarked
package dev.sxg.site.internal.html;

import org.jspecify.annotations.NullMarked;
