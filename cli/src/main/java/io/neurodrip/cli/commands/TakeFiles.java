package io.neurodrip.cli.commands;

import static io.neurodrip.core.BadInputException.plain;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.AlertRecord;
import io.neurodrip.connectors.wire.AnswerRecords;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.ResponseRecords;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.connectors.wire.TakeSetup;
import io.neurodrip.connectors.wire.WatchRecord;
import io.neurodrip.core.decoding.DecoderModel;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.experiment.Questions;
import io.neurodrip.core.learning.AtomNames;
import io.neurodrip.core.pointprocess.Intensities;
import io.neurodrip.core.pointprocess.IntensityFit;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.responses.ResponseFit;
import io.neurodrip.monitoring.text.AnswerText;
import io.neurodrip.monitoring.text.LabelText;
import io.neurodrip.monitoring.text.ModelText;
import io.neurodrip.monitoring.text.ResponseTable;
import io.neurodrip.monitoring.text.SiteText;
import io.neurodrip.monitoring.text.StatusText;
import io.neurodrip.monitoring.text.Terminal;
import io.neurodrip.monitoring.view.RecordingView;
import io.neurodrip.monitoring.web.Report;
import java.io.Closeable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers what the job says of one take, and writes the files of {@code run} and of a record. */
final class TakeFiles implements Closeable {
  private static final int SHOWN_ALERTS = 8;

  /** An alert's record, and its line in {@code alerts.jsonl}. */
  private record Logged(AlertRecord alert, String line) {}

  /** The fit of the whole take, and the outcome in words. */
  record Findings(ObjectNode summary, String text, Map<String, String> settings) {}

  final RecordingView view;
  private final String recording;
  private final Path folder;
  private final double duration;
  private final boolean takesAllCores;
  private final CodedFiles coded;
  private final OutputFile intensities;
  private final OutputFile alerts;
  private final TrendsFile trends;
  private final List<Activation> activations = new ArrayList<>();
  private final List<Logged> logged = new ArrayList<>();
  private final EpochFiles epochs = new EpochFiles();
  private List<WatchRecord.Label> labels = List.of();
  private @Nullable Dictionary dictionary;
  private Legend legend = Legend.UNKNOWN;

  /** When the last dictionary took over. Atoms of two dictionaries cannot be fitted together. */
  private double since;

  private @Nullable Intensities summary;
  private int summarised;

  /**
   * If {@code dictionary} is null, it is the one that the job tells of. The fit {@code
   * takesAllCores} only where no other recording needs them.
   */
  TakeFiles(
      String recording,
      Path folder,
      double duration,
      @Nullable Dictionary dictionary,
      boolean takesAllCores) {
    this.takesAllCores = takesAllCores;
    this.recording = recording;
    this.folder = folder;
    this.duration = duration;
    Optional.ofNullable(dictionary).ifPresent(this::use);
    view = new RecordingView(recording, 0, shownUntil(duration));
    coded = new CodedFiles(folder);
    trends = new TrendsFile(folder.resolve("trends.tsv"));
    alerts = new OutputFile(folder.resolve("alerts.jsonl"));
    intensities = new OutputFile(folder.resolve("intensities.jsonl"));
  }

  /** The report's strip of signal ends at this time. */
  static double shownUntil(double duration) {
    return Math.min(duration, Math.max(10, Math.floor(duration / 2)));
  }

  private void use(Dictionary used) {
    dictionary = used;
    legend = AtomNames.legend(used);
  }

  boolean hasDictionary() {
    return dictionary != null;
  }

  void add(ResultReader.Result result) {
    ObjectNode json = result.json();
    if (result.take() >= 0) {
      // A take is numbered by the clock, and the files of two runs must be equal.
      json.put(
          "id",
          recording
              + "/0"
              + json.path("id").asText().substring((recording + "/" + result.take()).length()));
    }
    view.add(result, 0);
    switch (result.topic()) {
      case WATCH ->
          labels =
              json.has("responses") ? Binding.read(json, WatchRecord.class).responses() : labels;
      case ALERTS -> logged.add(new Logged(Binding.read(json, AlertRecord.class), json.toString()));
      case RESPONSES -> epochs.trials.add(ResponseRecords.trial(json));
      case ACTIVATIONS -> {
        activations.add(Results.activation(json));
        coded.add(activations.get(activations.size() - 1));
      }
      case TRENDS -> trends.add(json);
      case AVERAGES -> epochs.addAverage(json);
      case DECISIONS -> epochs.addDecision(json);
      case MASKS -> coded.masks.add(Results.mask(json));
      case INTENSITIES -> intensities.line(json.toString());
      case DICTIONARIES -> addDictionary(json);
      default -> {}
    }
  }

  private void addDictionary(ObjectNode json) {
    since = json.has("gained") || dictionary == null ? since : json.path("onset").asDouble();
    if (json.hasNonNull("npz") && (dictionary == null || json.has("gained") || since > 0)) {
      use(DictionaryFile.decode(Publication.archiveOf(json), "the learned dictionary"));
      legend =
          legend.withGained(Json.list(json, "gained").stream().map(JsonNode::asDouble).toList());
    }
  }

  private List<Activation> fitted() {
    return activations.stream()
        .filter(one -> one.onset() >= since && one.atom() < legend.names().size())
        .toList();
  }

  /** The fit of the whole take. It is made again if more was found after the last. */
  Intensities fit(List<Stimulus> stimuli, TakeSetup setup) {
    int findings = activations.size() + coded.masks.size() + legend.names().size();
    if (summary == null || findings != summarised) {
      summarised = findings;
      IntensityFit fit = new IntensityFit(observed(), drivers(stimuli, setup).all(), setup.fit());
      summary = takesAllCores ? fit.fitInParallel(fitted(), legend) : fit.fit(fitted(), legend);
    }
    return summary;
  }

  private static Stimuli drivers(List<Stimulus> stimuli, TakeSetup setup) {
    Stimuli drivers = new Stimuli(setup.drivers());
    stimuli.forEach(drivers::add);
    return drivers;
  }

  private ObservedTime observed() {
    return new ObservedTime(Math.min(since, duration), Seconds.rounded(duration), coded.masks);
  }

  /** The job's answers over the whole take, with the atoms' part in them. */
  private ObjectNode answers(List<Stimulus> stimuli, TakeSetup setup) {
    ObjectNode answers = Json.object();
    for (String list : List.of("rhythms", "contrasts", "covariates")) {
      ArrayNode items = answers.putArray(list);
      view.answers()
          .path(list)
          .forEach(item -> items.add(item.<ObjectNode>deepCopy().without("picture")));
    }
    return AnswerRecords.withAtoms(
        answers,
        Questions.ofWhole(
            setup.design(),
            stimuli,
            setup.drivers(),
            fitted(),
            observed(),
            legend,
            setup.fit().support()));
  }

  /**
   * The first few alerts that were raised and are part of no other, a line each. Those of rates are
   * left out.
   */
  String alertLines() {
    List<String> raised =
        logged.stream()
            .map(Logged::alert)
            .filter(alert -> alert.active() && alert.notable())
            .map(StatusText::of)
            .toList();
    StringBuilder lines = new StringBuilder(raised.isEmpty() ? "" : "\n");
    raised.stream().limit(SHOWN_ALERTS).forEach(line -> lines.append(Terminal.safe(line) + "\n"));
    int more = raised.size() - SHOWN_ALERTS;
    return lines + (more > 0 ? "and " + more + " more in alerts.jsonl\n" : "");
  }

  /** Puts the tables and the dictionary in their places. */
  Findings commit(
      List<Stimulus> stimuli,
      TakeSetup setup,
      @Nullable DecoderModel decoder,
      Map<String, String> settings) {
    Intensities whole = fit(stimuli, setup);
    coded.commit();
    epochs.commit(folder);
    intensities.commit();
    trends.commit();
    // Alerts come in no fixed order, and the files of two runs must be equal.
    logged.sort(
        Comparator.comparingDouble((Logged one) -> one.alert.time())
            .thenComparing(one -> !one.alert.partOf().isEmpty())
            .thenComparing(one -> one.alert.key()));
    logged.forEach(one -> alerts.line(one.line));
    alerts.commit();
    List<ResponseFit> responses =
        ResponseFit.byLabel(epochs.trials, List.copyOf(drivers(stimuli, setup).all().keySet()));
    ObjectNode record =
        Results.identified(
            recording + "/summary/0", recording, ResponseRecords.of(whole, responses));
    addSites(record);
    record.setAll(answers(stimuli, setup));
    epochs.putAveraged(record.putObject("averaged"));
    write("summary.json", record.toPrettyString() + "\n");
    List<String> swept =
        labels.stream().filter(WatchRecord.Label::isSwept).map(WatchRecord.Label::label).toList();
    Stream<String> responding =
        Stream.of(
                swept.stream(),
                responses.stream().filter(LabelText::responds).map(ResponseFit::label),
                AnswerText.withARhythm(record))
            .flatMap(names -> names);
    String text =
        LabelText.table(responses.stream().filter(one -> !swept.contains(one.label())).toList())
            + SiteText.table(labels)
            + ResponseTable.of(whole, responding.collect(Collectors.toSet()))
            + AnswerText.of(record)
            + (decoder == null ? "" : "\n" + ModelText.of(decoder, epochs.decisions));
    Map<String, String> all = new LinkedHashMap<>(settings);
    if (dictionary != null) {
      DictionaryFile.write(folder.resolve("dictionary.npz"), dictionary);
      all.put("dictionary id", dictionary.id());
      Optional.ofNullable(dictionary.band())
          .ifPresent(
              band -> all.putIfAbsent("band", plain(band.low()) + ", " + plain(band.high())));
      Optional.ofNullable(dictionary.reg()).ifPresent(reg -> all.putIfAbsent("reg", plain(reg)));
    }
    return new Findings(record, text, all);
  }

  /**
   * Writes the files that hold the notes. {@code traces} adds those to the stretch around an alert
   * or a note.
   */
  void report(Findings findings, UnaryOperator<ObjectNode> traces) {
    write("annotations.txt", view.timeline().annotations.text(duration));
    write(
        "report.html", Report.of(view, findings.summary, findings.text, findings.settings, traces));
  }

  /** Gives each label of the summary its sites as they stood at the end, without their pictures. */
  private void addSites(ObjectNode summary) {
    for (JsonNode last : view.detail().at("/labels/responses")) {
      for (JsonNode label : summary.path("responses")) {
        if (last.has("sites") && last.path("label").equals(label.path("label"))) {
          ArrayNode sites = ((ObjectNode) label).putArray("sites");
          last.path("sites")
              .forEach(site -> sites.add(site.<ObjectNode>deepCopy().without("waveform")));
        }
      }
    }
  }

  private void write(String name, String text) {
    OutputFile.write(folder.resolve(name), text.getBytes(UTF_8));
  }

  @Override
  public void close() {
    coded.close();
    intensities.close();
    trends.close();
    alerts.close();
  }
}
