package io.neurodrip.monitoring.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.monitoring.view.RecordingView;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apiguardian.api.API;

/**
 * One recording as a single file that needs no server. It draws with the dashboard's own scripts.
 */
public final class Report {
  /** These keep the file under 20 MB, and quick to write. */
  private static final long MAX_TRACE_BYTES = 12_000_000;

  private static final int MAX_MOMENTS = 100;

  private Report() {}

  /** The page of a cohort, from its tables and pictures. It is not API. */
  public static String ofCohort(String title, String text, ObjectNode data) {
    return Page.standalone(title, text, data, "cohort.js");
  }

  /**
   * The page, with no traces around its alerts and notes.
   *
   * @deprecated nothing in neurodrip uses it; use the other {@code of}
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester") // That would put Error Prone on the class path.
  public static String of(
      RecordingView view, ObjectNode summary, String text, Map<String, String> settings) {
    return of(view, summary, text, settings, stretch -> stretch);
  }

  /**
   * The page of a recording.
   *
   * @param summary the fit of the whole recording, as an intensities record
   * @param text the same in words, for readers with no scripts
   * @param settings by option
   * @param traces adds the traces to the stretch around an alert or a note
   */
  public static String of(
      RecordingView view,
      ObjectNode summary,
      String text,
      Map<String, String> settings,
      UnaryOperator<ObjectNode> traces) {
    ObjectNode data = data(view, summary, text, settings);
    ArrayNode moments = data.putArray("moments");
    long size = 0;
    for (double time : view.timeline().moments()) {
      if (size < MAX_TRACE_BYTES && moments.size() < MAX_MOMENTS) {
        ObjectNode moment = traces.apply(view.timeline().around(time, view.time()));
        size += Json.bytes(moment).length;
        moments.add(moment);
      }
    }
    return Page.standalone(data.at("/summary/recording").asText(), text, data, "report.js");
  }

  /** All that such a page draws, but for its past traces. */
  @API(status = API.Status.INTERNAL)
  public static ObjectNode data(
      RecordingView view, ObjectNode summary, String text, Map<String, String> settings) {
    ObjectNode data = Json.object().put("text", text);
    data.set("timeline", view.timeline().toJson(view.time()));
    data.set("summary", view.summary(0));
    data.set("live", view.live(-1));
    data.set("detail", view.detail(summary));
    settings.forEach(data.putObject("settings")::put);
    return data;
  }
}
