/** Whether exchanges suit large caches, and whether a certificate is fit to sign them. */
@NullMarked
package dev.sxg.site.internal.lint;

import org.jspecify.annotations.NullMarked;
