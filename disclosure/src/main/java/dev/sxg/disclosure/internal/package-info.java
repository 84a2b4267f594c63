/** What the .txt files and CSAF share: times, URIs and quoting. */
@NullMarked
package dev.sxg.disclosure.internal;

import org.jspecify.annotations.NullMarked;
