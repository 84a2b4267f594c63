/** A servlet filter that answers with signed exchanges, for clients that ask for them. */
@NullMarked
package dev.sxg.servlet;

import org.jspecify.annotations.NullMarked;
