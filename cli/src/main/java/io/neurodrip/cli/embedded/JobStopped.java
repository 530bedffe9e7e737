package io.neurodrip.cli.embedded;

/** Somebody has ended the job on purpose, as with a savepoint. */
public final class JobStopped extends ServiceException {
  JobStopped() {
    super("the Flink job was stopped");
  }
}
