/** Writing files whole and reading them within limits. */
@NullMarked
package dev.sxg.cert.internal.io;

import org.jspecify.annotations.NullMarked;
