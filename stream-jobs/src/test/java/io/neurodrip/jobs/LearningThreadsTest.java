package io.neurodrip.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.jobs.coding.LearningThreads;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The threads on which recordings learn their dictionaries. */
class LearningThreadsTest extends CodingScene {
  private final CountDownLatch release = new CountDownLatch(1);

  private void occupy(int threads) throws InterruptedException {
    CountDownLatch busy = new CountDownLatch(threads);
    for (int i = 0; i < threads; i++) {
      var unused =
          LearningThreads.POOL.submit(
              () -> {
                busy.countDown();
                release.await();
                return null;
              });
    }
    busy.await();
  }

  @AfterEach
  void free() {
    release.countDown();
  }

  @Test
  void oneLongLearningHoldsUpNoOther() throws Exception {
    occupy(1);
    open(new byte[0]);
    seconds("r", 0, 25);
    finish();

    assertThat(activations("r")).isNotEmpty();
  }

  @Test
  void theLearningOfAnOperatorThatHasClosedIsDropped() throws Exception {
    occupy(LearningThreads.POOL.getCorePoolSize());
    open(new byte[0]);
    seconds("r", 0, 22);
    start("other");
    seconds("other", 0, 22);
    assertThat(LearningThreads.POOL.getQueue()).hasSize(2);

    job.restore();
    assertThat(LearningThreads.POOL.getQueue()).isEmpty();
    job.pass(Duration.ZERO);
    assertThat(LearningThreads.POOL.getQueue()).as("those of the restored recordings").hasSize(2);
  }
}
