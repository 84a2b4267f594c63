/** Orders signing certificates by ACME, and installs only those that are fit. */
@NullMarked
package dev.sxg.acme;

import org.jspecify.annotations.NullMarked;
