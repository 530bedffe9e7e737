package io.neurodrip.cli.options;

import io.neurodrip.monitoring.text.Terminal;
import picocli.CommandLine;

/** Results go to standard output; notices and progress go to standard error. */
public final class Console {
  /** The launcher sets this, as Java cannot tell whether standard error is a terminal. */
  private static final boolean IS_TERMINAL = Boolean.getBoolean("neurodrip.terminal");

  private static final int BAR = 30;

  private final CommandLine command;
  private String shown = "";

  public Console(CommandLine command) {
    this.command = command;
  }

  public synchronized void result(String text) {
    clear();
    command.getOut().print(text);
    command.getOut().flush();
  }

  public synchronized void notice(String message) {
    clear();
    command.getErr().println(Terminal.safe(message));
    command.getErr().flush();
  }

  /** Draws a bar in place on a terminal, and nothing in a log. */
  public synchronized void progress(String what, double share) {
    int percent = (int) (100 * Math.max(0, Math.min(1, share)));
    String line =
        Terminal.format("%s [%-" + BAR + "s] %d%%", what, "#".repeat(percent * BAR / 100), percent);
    if (IS_TERMINAL && !line.equals(shown)) {
      shown = line;
      command.getErr().append("\r\033[K").append(line).flush();
    }
  }

  public synchronized void clear() {
    if (!shown.isEmpty()) {
      shown = "";
      command.getErr().append("\r\033[K").flush();
    }
  }
}
