/** URLs as browsers read them: the WHATWG URL Standard, and the Fetch Standard's data: URLs. */
@NullMarked
package dev.sxg.core.internal.url;

import org.jspecify.annotations.NullMarked;
