/** Signs ordinary responses (draft section 5.1). */
@NullMarked
package dev.sxg.jetty.sameorigin;

import org.jspecify.annotations.NullMarked;
