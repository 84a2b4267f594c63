/** The commands that make and examine keys, certificates and chains. */
@NullMarked
package dev.sxg.cli.cert;

import org.jspecify.annotations.NullMarked;
