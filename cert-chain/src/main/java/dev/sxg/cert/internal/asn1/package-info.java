/** The gate that strangers' DER passes before a library parses it. */
@NullMarked
package dev.sxg.cert.internal.asn1;

import org.jspecify.annotations.NullMarked;
