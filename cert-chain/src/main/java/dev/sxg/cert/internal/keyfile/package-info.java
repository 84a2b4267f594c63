/**
 * The containers that keys and certificates are saved in. Plain PEM and DER are read without Bouncy
 * Castle, whose signed jars take longer to open than the rest of a one-file signing run.
 */
@NullMarked
package dev.sxg.cert.internal.keyfile;

import org.jspecify.annotations.NullMarked;
