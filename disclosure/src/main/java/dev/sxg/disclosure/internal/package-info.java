/** What the .txt files and CSAF share: times, URIs, encodings and quoting. */
@NullMarked
package dev.sxg.disclosure.internal;

import org.jspecify.annotations.NullMarked;
