/** What verifying a site adds to verifying one exchange. */
@NullMarked
package dev.sxg.site.internal.verify;

import org.jspecify.annotations.NullMarked;
