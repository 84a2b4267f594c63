package dev.sxg.cert.internal.support;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

class ChoreTest {
  @Test
  void hangingChoresHoldUpNoOtherAndEndWhenClosed() throws InterruptedException {
    CountDownLatch hanging = new CountDownLatch(12);
    CountDownLatch ended = new CountDownLatch(12);
    CountDownLatch rounds = new CountDownLatch(3);
    List<Chore> chores = new ArrayList<>();
    try {
      for (int i = 0; i < 12; i++) {
        chores.add(
            Chore.every(
                Duration.ZERO,
                () -> {
                  hanging.countDown();
                  try {
                    new CountDownLatch(1).await();
                  } finally {
                    ended.countDown();
                  }
                }));
      }
      assertTrue(hanging.await(60, SECONDS));
      chores.add(Chore.every(Duration.ZERO, rounds::countDown));
      assertTrue(rounds.await(60, SECONDS));
    } finally {
      chores.forEach(Chore::close);
    }
    assertTrue(ended.await(60, SECONDS));
  }
}
