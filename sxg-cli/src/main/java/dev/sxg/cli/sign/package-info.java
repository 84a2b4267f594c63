/** The commands that sign: sign, renew, cosign and withdraw. */
@NullMarked
package dev.sxg.cli.sign;

import org.jspecify.annotations.NullMarked;
