/** The canonical CBOR of the draft's section 3.4. */
@NullMarked
package dev.sxg.cert.internal.cbor;

import org.jspecify.annotations.NullMarked;
