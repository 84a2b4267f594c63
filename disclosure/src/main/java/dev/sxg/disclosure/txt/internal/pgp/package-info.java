/** OpenPGP keys and cleartext signatures. */
@NullMarked
package dev.sxg.disclosure.txt.internal.pgp;

import org.jspecify.annotations.NullMarked;
