/** The trust decision of the draft's sections 3.5 and 4. */
@NullMarked
package dev.sxg.core.internal.verify;

import org.jspecify.annotations.NullMarked;
