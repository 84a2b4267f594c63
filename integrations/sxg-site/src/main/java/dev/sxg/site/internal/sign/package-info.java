/** Signs, renews and withdraws the exchanges of a site. */
@NullMarked
package dev.sxg.site.internal.sign;

import org.jspecify.annotations.NullMarked;
