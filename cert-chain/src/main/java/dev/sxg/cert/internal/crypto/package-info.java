/** Hashes and signatures, from the providers that are fastest for the job. */
@NullMarked
package dev.sxg.cert.internal.crypto;

import org.jspecify.annotations.NullMarked;
