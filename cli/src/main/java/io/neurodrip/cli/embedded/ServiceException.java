package io.neurodrip.cli.embedded;

/** The broker or the job has failed. The message says how. */
public sealed class ServiceException extends RuntimeException permits JobStopped {
  public ServiceException(String message) {
    super(message);
  }

  ServiceException(String what, Throwable cause) {
    super(what + ": " + rootOf(cause), cause);
  }

  static Throwable rootOf(Throwable cause) {
    Throwable deeper = cause.getCause();
    return deeper == null ? cause : rootOf(deeper);
  }
}
