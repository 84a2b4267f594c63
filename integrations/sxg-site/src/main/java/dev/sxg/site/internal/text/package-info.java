/** Values as people type them, in flags and in the configuration file. */
@NullMarked
package dev.sxg.site.internal.text;

import org.jspecify.annotations.NullMarked;
