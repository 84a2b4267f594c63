/**
 * Signing through a PKCS#11 module. The JDK's SunPKCS11 cannot serve: it hides a key that has no
 * certificate in the token, and cannot find a token by its label or a key by its id.
 */
@NullMarked
package dev.sxg.cert.internal.pkcs11;

import org.jspecify.annotations.NullMarked;
