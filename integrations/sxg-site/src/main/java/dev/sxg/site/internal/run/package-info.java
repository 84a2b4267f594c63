/** What the runs over a folder share: their threads, progress and outcomes. */
@NullMarked
package dev.sxg.site.internal.run;

import org.jspecify.annotations.NullMarked;
