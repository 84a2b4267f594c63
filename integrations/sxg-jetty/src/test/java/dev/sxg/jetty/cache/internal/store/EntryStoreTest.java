package dev.sxg.jetty.cache.internal.store;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.sxg.core.internal.url.WebUrl;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EntryStoreTest {
  @Test
  void aFullDiskCostsTheOldestTenthUnlessThatWouldNotHelp(@TempDir Path root) throws IOException {
    try (CacheFolder folder = CacheFolder.open(root)) {
      EntryStore store = EntryStore.open(folder, 1L << 30, 1L << 20);
      List<Slot> slots = new ArrayList<>();
      for (int i = 0; i < 20; i++) {
        try (Spool spool = store.spool(100)) {
          spool.write(i);
          slots.add(
              store.put(
                  WebUrl.parse("https://example.org/" + i).orElseThrow(),
                  new byte[32],
                  spool,
                  () -> true));
        }
      }
      store.yieldToFullDisk(store.bytes() / 2);
      assertEquals(20, store.slots().size());
      store.yieldToFullDisk(100);
      assertEquals(slots.subList(0, 2), slots.stream().filter(Slot::isRemoved).toList());
    }
  }
}
