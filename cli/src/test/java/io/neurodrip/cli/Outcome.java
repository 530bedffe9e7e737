package io.neurodrip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.wire.Json;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** What a command line did. */
record Outcome(int status, String out, String err) {
  static Outcome of(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            Arrays.stream(arguments).map(Object::toString).toArray(String[]::new),
            new PrintWriter(out),
            new PrintWriter(err));
    return new Outcome(status, out.toString(), err.toString());
  }

  /** Runs a command that must succeed. */
  static Outcome done(Object... arguments) {
    Outcome outcome = of(arguments);
    assertThat(outcome.status).as(outcome.err).isZero();
    return outcome;
  }

  JsonNode json() {
    return Json.parse(out.getBytes(UTF_8));
  }
}
