package io.neurodrip.benchmarks;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The scripts that run the Python peers. */
final class Peers {
  private Peers() {}

  /** One of them, on one thread. */
  static ProcessBuilder script(String name, Object... arguments) {
    String python = Objects.requireNonNullElse(System.getenv("PYTHON"), "python3");
    ProcessBuilder script =
        new ProcessBuilder(
                Stream.concat(
                        Stream.of(python, "benchmarks/peers/" + name),
                        Stream.of(arguments).map(String::valueOf))
                    .toList())
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    List.of("OMP", "OPENBLAS", "NUMBA")
        .forEach(library -> script.environment().put(library + "_NUM_THREADS", "1"));
    return script;
  }
}
