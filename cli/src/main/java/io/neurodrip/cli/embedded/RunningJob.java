package io.neurodrip.cli.embedded;

/** The job of a service. */
public sealed interface RunningJob extends AutoCloseable permits EmbeddedJob, RemoteJob {
  /** Fails, with the cause, if the job has ended. */
  void requireAlive();

  /** Its cluster's REST endpoint, as HOST:PORT. */
  String address();

  @Override
  void close();
}
