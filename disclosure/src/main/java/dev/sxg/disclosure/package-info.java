/** What checking a security.txt, a canary.txt or a CSAF advisory finds. */
@NullMarked
package dev.sxg.disclosure;

import org.jspecify.annotations.NullMarked;
