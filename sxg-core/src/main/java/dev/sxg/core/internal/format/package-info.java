/** The application/signed-exchange format and the Signature header. */
@NullMarked
package dev.sxg.core.internal.format;

import org.jspecify.annotations.NullMarked;
