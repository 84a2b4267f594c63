/** The publisher's keys and certificate, and the upkeep of its chains. */
@NullMarked
package dev.sxg.site.internal.publisher;

import org.jspecify.annotations.NullMarked;
