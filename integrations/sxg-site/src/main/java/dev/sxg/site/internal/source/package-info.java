/** Turns the files of a site into URLs and responses. */
@NullMarked
package dev.sxg.site.internal.source;

import org.jspecify.annotations.NullMarked;
