/** Certificates, host names and paths to a root. */
@NullMarked
package dev.sxg.cert.internal.path;

import org.jspecify.annotations.NullMarked;
