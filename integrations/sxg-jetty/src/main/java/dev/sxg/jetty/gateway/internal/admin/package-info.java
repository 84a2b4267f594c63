/** Health and metrics for the operator. */
@NullMarked
package dev.sxg.jetty.gateway.internal.admin;

import org.jspecify.annotations.NullMarked;
