/** What the modules of this toolkit share. Not part of the API. */
@NullMarked
package dev.sxg.cert.internal;

import org.jspecify.annotations.NullMarked;
