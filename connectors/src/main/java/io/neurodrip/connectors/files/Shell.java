package io.neurodrip.connectors.files;

import org.apiguardian.api.API;

/** Writes text for a command that the user is to paste. */
@API(status = API.Status.INTERNAL)
public final class Shell {
  private Shell() {}

  /** One argument, quoted if a POSIX shell would need that. */
  public static String word(String text) {
    return text.matches("[\\w./][\\w./-]*") ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
