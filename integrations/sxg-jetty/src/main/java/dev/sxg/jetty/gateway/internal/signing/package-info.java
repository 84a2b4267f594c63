/** Makes, keeps and withdraws exchanges. */
@NullMarked
package dev.sxg.jetty.gateway.internal.signing;

import org.jspecify.annotations.NullMarked;
