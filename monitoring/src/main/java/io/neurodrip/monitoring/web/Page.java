package io.neurodrip.monitoring.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The page's files, which are all in the jar. */
final class Page {
  /** The scripts that the page and the reports share. Each imports only those before it. */
  static final List<String> SHARED_SCRIPTS =
      List.of(
          "dom.js",
          "charts.js",
          "scalp.js",
          "dipole.js",
          "traces.js",
          "alerts.js",
          "cards.js",
          "epochs.js",
          "decoder.js",
          "sites.js",
          "stack.js",
          "labels.js",
          "answers.js",
          "lanes.js",
          "timeline.js",
          "notes.js",
          "electrodes.js",
          "controls.js",
          "recording.js",
          "findings.js");

  private static final String PLOTS = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

  private static final Pattern MODULE_WORDS =
      Pattern.compile("^import .*;$|^export ", Pattern.MULTILINE);

  private Page() {}

  /**
   * One file that needs no server: a text, and what a script draws of some data with the help of
   * the shared ones.
   */
  static String standalone(String title, String text, ObjectNode data, String script) {
    // In a block, the script's own names cannot clash with those of the shared ones.
    String scripts =
        SHARED_SCRIPTS.stream().map(Page::inlined).collect(Collectors.joining("\n"))
            + "\n{\n"
            + inlined(script)
            + "}";

    Map<String, String> parts =
        Map.of(
            "title", escaped(title),
            "text", escaped(text),
            "style", file("uPlot.min.css").orElseThrow() + file("style.css").orElseThrow(),
            "data", data.toString().replace("<", "\\u003c"),
            "plots", file("uPlot.iife.min.js").orElseThrow(),
            "scripts", scripts);
    return Pattern.compile("\\{\\{(\\w+)}}")
        .matcher(file("report.html").orElseThrow())
        .replaceAll(
            slot -> Matcher.quoteReplacement(Objects.requireNonNull(parts.get(slot.group(1)))));
  }

  private static String inlined(String script) {
    return MODULE_WORDS.matcher(file(script).orElseThrow()).replaceAll("");
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }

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
