/** Gives a folder's exchanges new signatures, without their sources. */
@NullMarked
package dev.sxg.site.internal.renew;

import org.jspecify.annotations.NullMarked;
