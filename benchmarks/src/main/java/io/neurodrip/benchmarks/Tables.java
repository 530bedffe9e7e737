package io.neurodrip.benchmarks;

import io.neurodrip.core.simd.Kernels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Collectors;

/** Prints results as Markdown tables. */
final class Tables {
  /** What the figures are measured on. */
  static String machine() throws IOException {
    Path info = Path.of("/proc/cpuinfo");
    String cpu =
        !Files.exists(info)
            ? System.getProperty("os.arch")
            : Files.readAllLines(info).stream()
                .filter(line -> line.matches("(model name|cpu family|model)\\s*:.*"))
                .limit(3)
                .map(line -> line.replaceAll("\\s*:", ""))
                .collect(Collectors.joining(", "));
    return cpu
        + "; "
        + Runtime.getRuntime().availableProcessors()
        + " cores; "
        + Kernels.best().description()
        + "; Java "
        + Runtime.version().feature();
  }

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
