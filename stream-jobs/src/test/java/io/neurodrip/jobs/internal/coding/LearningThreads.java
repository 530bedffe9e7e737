package io.neurodrip.jobs.internal.coding;

import java.util.concurrent.ThreadPoolExecutor;

/** Lets the tests of another package see the pool. */
public final class LearningThreads {
  public static final ThreadPoolExecutor POOL = Calibrator.LEARNING;

  private LearningThreads() {}
}
