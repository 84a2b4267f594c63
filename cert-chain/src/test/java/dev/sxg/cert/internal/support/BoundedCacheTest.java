package dev.sxg.cert.internal.support;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import org.junit.jupiter.api.Test;

class BoundedCacheTest {
  @Test
  void strangersCannotMakeItGrow() {
    BoundedCache<Integer, String> memo = new BoundedCache<>();
    for (int key = 0; key < 256; key++) {
      memo.put(key, "old");
    }
    assertEquals("old", memo.get(0));
    memo.put(256, "new");
    assertNull(memo.get(0));
    assertEquals("new", memo.get(256));
  }
}
