package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.pointprocess.Intensities;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.responses.Estimate;
import io.neurodrip.core.responses.LabelState;
import io.neurodrip.core.responses.ResponseFit;
import io.neurodrip.core.responses.SiteState;
import io.neurodrip.core.responses.Standing;
import io.neurodrip.core.responses.Trial;
import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;

/** Each label's own response as JSON: by stimulus, over a window, and as it stands. */
@API(status = API.Status.INTERNAL)
public final class ResponseRecords {
  private ResponseRecords() {}

  /** A record of the topic {@code responses}. */
  public static ObjectNode of(Trial trial) {
    Trial.Match match = trial.match();
    ObjectNode record =
        Json.object().put("onset", trial.stimulus().onset()).put("label", trial.stimulus().label());
    Json.put(record, "size", trial.size());
    Json.put(record, "delay", match == null ? Double.NaN : match.delay());
    record.put("masked", trial.masked()).put("judged", trial.judged());
    put(record, trial.standing());
    record.putArray("evidence").add(trial.evidence().sum()).add(trial.evidence().variance());
    if (!trial.sites().isEmpty()) {
      trial.sites().stream().map(ResponseRecords::of).forEach(record.putArray("sites")::add);
    }
    if (match != null) {
      ObjectNode details =
          record
              .putObject("match")
              .put("latency", match.latency())
              .put("precision", match.precision())
              .put("step", match.step())
              .put("from", match.from())
              .put("to", match.to());
      Arrays.stream(match.sizes()).forEach(details.putArray("sizes")::add);
      Arrays.stream(match.activations()).forEach(details.putArray("activations")::add);
    }
    return record;
  }

  private static ObjectNode of(Trial.Reading reading) {
    ObjectNode item = Json.object().put("site", reading.site()).put("masked", reading.masked());
    Json.put(item, "size", reading.size());
    Json.put(item, "latency", reading.latency());
    if (reading.present() != null) {
      Json.put(item.put("present", reading.present()), "amplitude", reading.amplitude());
    }
    return item;
  }

  private static Trial.Reading reading(JsonNode item) {
    return new Trial.Reading(
        item.path("site").asText(),
        item.path("masked").asBoolean(),
        Json.optionalNumber(item, "size"),
        Json.optionalNumber(item, "amplitude"),
        Json.optionalNumber(item, "latency"),
        item.has("present") ? item.path("present").asBoolean() : null);
  }

  /** Reads such a record, with all that a fit needs. */
  public static Trial trial(JsonNode record) {
    JsonNode match = record.path("match");
    return new Trial(
        new Stimulus(Json.number(record, "onset"), record.path("label").asText()),
        Json.number(record, "judged"),
        record.path("masked").asBoolean(),
        new Trial.Evidence(
            record.at("/evidence/0").asDouble(), record.at("/evidence/1").asDouble()),
        match.isObject()
            ? new Trial.Match(
                Json.number(record, "size"),
                Json.number(record, "delay"),
                Json.number(match, "latency"),
                Json.number(match, "precision"),
                Json.number(match, "step"),
                match.path("sizes").valueStream().mapToDouble(JsonNode::asDouble).toArray(),
                Json.number(match, "from"),
                Json.number(match, "to"),
                match.path("activations").valueStream().mapToDouble(JsonNode::asDouble).toArray())
            : null,
        standing(record),
        Json.list(record, "sites").stream().map(ResponseRecords::reading).toList());
  }

  private static Standing standing(JsonNode record) {
    return new Standing(
        record.path("reason").asText(""),
        Json.optionalNumber(record, "clarity"),
        Json.optionalNumber(record, "expected_delay"),
        Json.optionalNumber(record, "baseline_latency"),
        record.path("alert").asText(""),
        false,
        false);
  }

  private static void put(ObjectNode record, Standing standing) {
    record
        .put("watched", standing.watched())
        .put("reason", standing.watched() ? null : standing.reason());
    Json.put(record, "clarity", standing.clarity());
    record.put(
        "expected_delay",
        standing.watched() ? Long.valueOf((long) standing.expectedDelay()) : null);
    Json.put(record, "baseline_latency", standing.latency());
    record.put("alert", standing.alert().isEmpty() ? null : standing.alert());
  }

  private static void put(ObjectNode record, Estimate estimate) {
    Json.put(record, "p", estimate.p());
    Json.put(record, "size", estimate.size());
    Json.put(record, "size_ci", estimate.sizeInterval());
    Json.put(record, "latency", estimate.latency());
    Json.put(record, "latency_ci", estimate.latencyInterval());
  }

  /** An intensities record, with the labels' own responses over the same time. */
  public static ObjectNode of(Intensities window, List<ResponseFit> responses) {
    ObjectNode record = Results.of(window);
    ArrayNode items = record.putArray("responses");
    for (ResponseFit fit : responses) {
      ObjectNode item = items.addObject().put("label", fit.label()).put("stimuli", fit.stimuli());
      put(item, fit.estimate());
      put(item, fit.standing());
      Json.put(item, "alpha", fit.alpha());
      Json.put(item, "jitter", fit.jitter());
      Json.put(item, "baseline", fit.baseline());
      AnswerRecords.putSettling(item, fit.settledAfter(), fit.moreTrials());
    }
    return record;
  }

  /** The part of a {@code watch} record that shows the labels as they stand. */
  public static ObjectNode of(List<LabelState> labels, List<Channel> channels) {
    ObjectNode record = Json.object();
    ArrayNode items = record.putArray("responses");
    for (LabelState label : labels) {
      ObjectNode item =
          items
              .addObject()
              .put("label", label.label())
              .put("time", label.time())
              .put("stimuli", label.stimuli())
              .put("baseline_trials", label.baselineTrials())
              .put("baseline_full", label.baselineFull())
              .put("recent_trials", label.recentTrials());
      put(item, label.estimate());
      put(item, label.standing());
      item.put("paused", label.standing().hasBaseline() && !label.standing().watched());
      if (!label.sites().isEmpty()) {
        label.sites().stream().map(ResponseRecords::of).forEach(item.putArray("sites")::add);
      }
      LabelState.Picture picture = label.picture();
      if (picture != null) {
        Channel shown = channels.get(picture.channel());
        ObjectNode waves =
            item.putObject("waveform")
                .put("channel", shown.name())
                .put("unit", Unit.readable(shown.unit()).base())
                .put("from", picture.from())
                .put("step", picture.step());
        Numbers.addRounded(waves.putArray("baseline"), picture.baseline());
        Numbers.addRounded(waves.putArray("now"), picture.now());
        Numbers.addRounded(waves.putArray("map"), picture.map());
      }
    }
    if (labels.stream().anyMatch(label -> label.picture() != null)) {
      Numbers.addPlaces(record.putArray("channels"), channels);
    }
    return record;
  }

  private static ObjectNode of(SiteState site) {
    ObjectNode item = Json.object().put("site", site.name()).put("kind", site.kind().toString());
    item.put("name", site.peakName().isEmpty() ? null : site.peakName())
        .put("time", site.time())
        .put("verdict", site.verdict());
    put(item, site.standing());
    item.put("paused", site.standing().hasBaseline() && !site.standing().watched());
    Json.put(item, "size", site.size());
    Json.put(item, "latency", site.latency());
    SiteState.Trace trace = site.trace();
    if (trace != null) {
      Json.put(item, "amplitude", site.size() * trace.amplitude());
      Json.put(item, "baseline_amplitude", trace.amplitude());
      ObjectNode waves =
          item.putObject("waveform").put("channel", trace.channel()).put("unit", trace.unit());
      waves
          .put("from", trace.from())
          .put("step", trace.step())
          .put("peak", trace.peak())
          .put("trough", trace.trough());
      Numbers.addRounded(waves.putArray("baseline"), trace.baseline());
      Numbers.addRounded(waves.putArray("now"), trace.now());
    }
    return item;
  }
}
