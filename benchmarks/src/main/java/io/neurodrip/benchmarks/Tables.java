package io.neurodrip.benchmarks;

import java.util.Locale;

/** Prints results as Markdown tables. */
final class Tables {
  void head(String... columns) {
    System.out.println(
        "\n| " + String.join(" | ", columns) + " |\n" + "|---".repeat(columns.length) + "|");
  }

  /** The pattern has a bar between its cells. */
  @SuppressWarnings("AnnotateFormatMethod") // That would put Error Prone on the class path.
  void row(String pattern, Object... values) {
    System.out.println(
        "| " + String.format(Locale.ROOT, pattern, values).replace("|", " | ") + " |");
  }
}
