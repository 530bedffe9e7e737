package io.neurodrip.monitoring.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The page's files, which are all in the jar. */
final class Page {
  /** Each needs only those before it. */
  static final List<String> SHARED_SCRIPTS =
      List.of(
          "dom.js",
          "charts.js",
          "scalp.js",
          "traces.js",
          "alerts.js",
          "cards.js",
          "epochs.js",
          "decoder.js",
          "labels.js",
          "verdicts.js",
          "lanes.js",
          "timeline.js",
          "recording.js");

  private static final String PLOTS = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

  private Page() {}

  static Optional<String> file(String name) {
    if (!name.matches("\\w+(\\.\\w+)*\\.(html|js|css|svg)")) {
      return Optional.empty();
    }
    try (InputStream in =
        Page.class.getResourceAsStream(name.startsWith("uPlot") ? PLOTS + name : name)) {
      return in == null ? Optional.empty() : Optional.of(new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String typeOf(String name) {
    return TYPES.get(name.substring(name.lastIndexOf('.') + 1)) + "; charset=utf-8";
  }
}
