package io.neurodrip.jobs.coding;

import java.util.concurrent.ThreadPoolExecutor;

/** Lets the tests of another package see the pool. */
public final class LearningThreads {
  public static final ThreadPoolExecutor POOL = Calibrator.LEARNING;

  private LearningThreads() {}
}
