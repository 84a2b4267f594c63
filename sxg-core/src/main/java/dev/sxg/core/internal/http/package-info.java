/** The grammars of the HTTP header fields that signed exchanges use. */
@NullMarked
package dev.sxg.core.internal.http;

import org.jspecify.annotations.NullMarked;
