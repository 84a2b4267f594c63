/** What the servers share. Not API. */
@NullMarked
package dev.sxg.jetty.internal;

import org.jspecify.annotations.NullMarked;
