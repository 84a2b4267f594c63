package dev.sxg.core.internal.http;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;

class TokensTest {
  @Test
  void knowsTokens() {
    assertTrue(Tokens.isToken("aZ09!#$%&'*+-.^_`|~"));
    assertFalse(Tokens.isToken(""));
    for (char c : "\"(),/:;<=>?@[\\]{} \t\0\177\u00e9".toCharArray()) {
      assertFalse(Tokens.isToken("a" + c));
    }
  }

  @Test
  void splitsOutsideQuotesAndLowersOnlyAscii() {
    assertEquals(
        List.of("gzip", "a=\"b,\\\",c\"", "\u212a"),
        Tokens.split(" GZip\t,, A=\"b,\\\",c\" ,\u212a,"));
  }
}
