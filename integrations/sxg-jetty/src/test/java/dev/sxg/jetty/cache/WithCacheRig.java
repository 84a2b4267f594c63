package dev.sxg.jetty.cache;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a running cache of its own. */
abstract class WithCacheRig {
  @TempDir Path folder;
  CacheRig rig;

  @BeforeEach
  void start() throws IOException {
    rig = new CacheRig(folder.resolve("cache"));
  }

  @AfterEach
  void stop() throws IOException {
    rig.close();
  }
}
