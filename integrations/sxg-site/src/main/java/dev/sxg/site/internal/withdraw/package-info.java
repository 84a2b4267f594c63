/** Tells the holders of an exchange to stop using it. */
@NullMarked
package dev.sxg.site.internal.withdraw;

import org.jspecify.annotations.NullMarked;
