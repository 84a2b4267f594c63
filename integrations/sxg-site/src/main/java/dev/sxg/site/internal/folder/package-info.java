/** The layout, record and lock of a signed folder. */
@NullMarked
package dev.sxg.site.internal.folder;

import org.jspecify.annotations.NullMarked;
