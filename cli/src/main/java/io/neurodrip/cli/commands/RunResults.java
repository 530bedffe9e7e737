package io.neurodrip.cli.commands;

import static io.neurodrip.core.BadInputException.plain;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.cli.embedded.ServiceException;
import io.neurodrip.cli.options.Console;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.AlertRecord;
import io.neurodrip.connectors.wire.AnswerRecords;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.ResponseRecords;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.connectors.wire.WatchRecord;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.alerts.AlertKind;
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
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.monitoring.text.AnswerText;
import io.neurodrip.monitoring.text.LabelText;
import io.neurodrip.monitoring.text.ModelText;
import io.neurodrip.monitoring.text.ResponseTable;
import io.neurodrip.monitoring.text.SiteText;
import io.neurodrip.monitoring.text.StatusText;
import io.neurodrip.monitoring.text.Terminal;
import io.neurodrip.monitoring.view.RecordingView;
import io.neurodrip.monitoring.view.TraceReader;
import io.neurodrip.monitoring.web.Report;
import java.io.Closeable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers what the job says of one recording, and writes the files of {@code run}. */
final class RunResults implements Closeable {
  static final Set<Topic> TOPICS =
      Set.of(
          Topic.ACTIVATIONS,
          Topic.MASKS,
          Topic.INTENSITIES,
          Topic.ALERTS,
          Topic.TRENDS,
          Topic.WATCH,
          Topic.PREVIEWS,
          Topic.AVERAGES,
          Topic.DECISIONS,
          Topic.RESPONSES,
          Topic.STATUS,
          Topic.DICTIONARIES,
          Topic.REJECTED);

  private static final int SHOWN_ALERTS = 8;

  /** An alert's record, and its line in {@code alerts.jsonl}. */
  private record Logged(AlertRecord alert, String line) {}

  private final String recording;
  private final RecordingView view;
  private final Path folder;
  private final Console console;
  private final double duration;
  private final CodedFiles coded;
  private final OutputFile intensities;
  private final List<Activation> activations = new ArrayList<>();
  private final OutputFile alerts;
  private final TrendsFile trends;
  private long take;
  private final Map<String, Long> counts = new HashMap<>();
  private final List<Logged> logged = new ArrayList<>();
  private Status.@Nullable Finished finished;

  private @Nullable Dictionary dictionary;

  /** The onsets at which the dictionary gained its last atoms. */
  private List<Double> gained = List.of();

  private final List<Stimulus> played;
  private final Map<String, double[]> stimuli;
  private final JobSettings job;
  private @Nullable Intensities summary;
  private int summarised;

  /** The last record of each branch of the job that has ended, by its name. */
  private final Map<String, WatchRecord> ended = new HashMap<>();

  private final EpochFiles epochs = new EpochFiles();

  /** If {@code dictionary} is null, the one that the job learns is waited for. */
  RunResults(
      String recording,
      Path folder,
      Console console,
      double duration,
      @Nullable Dictionary dictionary,
      List<Stimulus> played,
      JobSettings job) {
    this.dictionary = dictionary;
    this.played = played;
    this.job = job;
    stimuli = Stimuli.of(played, job.windows().drivers()).all();
    this.recording = recording;
    this.folder = folder;
    view =
        new RecordingView(recording, 0, Math.min(duration, Math.max(10, Math.floor(duration / 2))));
    this.console = console;
    this.duration = duration;
    coded = new CodedFiles(folder);
    trends = new TrendsFile(folder.resolve("trends.tsv"));
    alerts = new OutputFile(folder.resolve("alerts.jsonl"));
    intensities = new OutputFile(folder.resolve("intensities.jsonl"));
  }

  void add(ResultReader.Result result) {
    ObjectNode json = result.json();
    counts.merge(result.topic().label(), 1L, Long::sum);
    if (result.take() >= 0) {
      take = Math.max(take, result.take());
      // A take is numbered by the clock, and the files of two runs must be equal.
      String rest = json.path("id").asText().substring((recording + "/" + result.take()).length());
      json.put("id", recording + "/0" + rest);
    }
    view.add(result, 0);
    switch (result.topic()) {
      case WATCH -> {
        WatchRecord watch = Binding.read(json, WatchRecord.class);
        if (watch.ended()) {
          ended.put(watch.branch(), watch);
        }
      }
      case ALERTS -> {
        AlertRecord alert = Binding.read(json, AlertRecord.class);
        if (alert.kind().equals(AlertKind.ANALYSIS_FAILED.toString())) {
          throw new ServiceException(alert.message());
        }
        logged.add(new Logged(alert, json.toString()));
      }
      case RESPONSES -> epochs.trials.add(ResponseRecords.trial(json));
      case ACTIVATIONS -> {
        Activation activation = Results.activation(json);
        coded.add(activation);
        activations.add(activation);
      }
      case TRENDS -> trends.add(json);
      case AVERAGES -> epochs.addAverage(json);
      case DECISIONS -> epochs.addDecision(json);
      case MASKS -> coded.masks.add(Results.mask(json));
      case INTENSITIES -> {
        intensities.line(json.toString());
        console.progress("running", json.path("end").asDouble() / duration);
      }
      case DICTIONARIES -> {
        if (dictionary == null || json.has("gained")) {
          dictionary = learned(json);
          gained = Json.list(json, "gained").stream().map(JsonNode::asDouble).toList();
        }
      }
      case STATUS -> Status.from(json).ifPresent(this::note);
      case REJECTED -> console.notice("the job rejected a record: " + json.path("reason").asText());
      default -> {}
    }
    // Fit the whole recording early, on the processor that is free while the last windows close.
    if (result.topic() == Topic.INTENSITIES
        && summary == null
        && dictionary != null
        && ended.containsKey("epochs")) {
      var unused = summary(dictionary);
    }
  }

  private static Dictionary learned(ObjectNode json) {
    if (!json.hasNonNull("npz")) {
      throw new BadInputException(
          "the learned dictionary is too large for Kafka; learn it first with neurodrip learn");
    }
    return DictionaryFile.decode(Publication.archiveOf(json), "the learned dictionary");
  }

  /** The fit of the whole recording. It is made again if more was found after the last. */
  private Intensities summary(Dictionary used) {
    int findings = activations.size() + coded.masks.size() + gained.size();
    if (summary == null || findings != summarised) {
      summarised = findings;

      summary =
          new IntensityFit(observed(), stimuli, job.windows().fit())
              .fit(activations, AtomNames.legend(used).withGained(gained));
    }
    return summary;
  }

  private ObservedTime observed() {
    return new ObservedTime(0, Seconds.rounded(duration), coded.masks);
  }

  /** The job's answers over the whole recording, with the atoms' part in them. */
  private ObjectNode answers(Legend legend) {
    ObjectNode answers = Json.object();
    List.of("rhythms", "contrasts", "covariates")
        .forEach(
            list -> {
              ArrayNode items = answers.putArray(list);
              view.answers()
                  .path(list)
                  .forEach(item -> items.add(item.<ObjectNode>deepCopy().without("picture")));
            });
    return AnswerRecords.withAtoms(
        answers,
        Questions.ofWhole(
            job.design(),
            played,
            job.windows().drivers(),
            activations,
            observed(),
            legend,
            job.windows().support()));
  }

  void add(Instruction.Note note) {
    view.timeline().annotations.addNote(note.onset(), note.text());
  }

  private void note(Status status) {
    if (status instanceof Status.Finished last) {
      finished = last;
    } else if (status instanceof Status.Failed failed) {
      throw failed.fault()
          ? new ServiceException(failed.message())
          : new BadInputException(failed.message());
    } else if (status instanceof Status.Calibrating calibrating) {
      console.progress(StatusText.of(status), calibrating.progress());
    } else {
      console.notice(StatusText.of(status));
    }
  }

  boolean isComplete() {
    if (finished == null
        || dictionary == null
        || !ended.keySet().containsAll(List.of("windows", "epochs"))) {
      return false;
    }
    Map<String, Long> due = new HashMap<>(finished.counts());
    for (WatchRecord last : ended.values()) {
      last.counts().forEach((topic, count) -> due.merge(topic, count, Long::sum));
    }
    return due.entrySet().stream()
        .allMatch(count -> counts.getOrDefault(count.getKey(), 0L) >= count.getValue());
  }

  /**
   * The first few alerts that were raised and are part of no other, a line each. Those of rates are
   * left out.
   */
  private String alertLines() {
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

  /** Puts every file in its place, and returns the outcome in words. */
  String commit(@Nullable DecoderModel decoder, Map<String, String> settings, KafkaAccess kafka) {
    Dictionary used = Objects.requireNonNull(dictionary);
    Intensities whole = summary(used);
    coded.commit();
    epochs.commit(folder);
    intensities.commit();
    trends.commit();
    write("annotations.txt", view.timeline().annotations.text(duration));
    // Alerts come in no fixed order, and the files of two runs must be equal.
    logged.sort(
        Comparator.comparingDouble((Logged one) -> one.alert.time())
            .thenComparing(one -> !one.alert.partOf().isEmpty())
            .thenComparing(one -> one.alert.key()));
    logged.forEach(one -> alerts.line(one.line));
    alerts.commit();
    DictionaryFile.write(folder.resolve("dictionary.npz"), used);
    List<ResponseFit> responses = ResponseFit.byLabel(epochs.trials, List.copyOf(stimuli.keySet()));
    ObjectNode record =
        Results.identified(
            recording + "/summary/0", recording, ResponseRecords.of(whole, responses));
    addSites(record);
    record.setAll(answers(whole.legend()));
    write("summary.json", record.toPrettyString() + "\n");
    List<WatchRecord.Label> labels = Objects.requireNonNull(ended.get("epochs")).responses();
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
            + (decoder == null ? "" : "\n" + ModelText.of(decoder, epochs.decisions))
            + alertLines();
    Map<String, String> all = new LinkedHashMap<>(settings);
    all.put("dictionary id", used.id());
    Optional.ofNullable(used.band())
        .ifPresent(band -> all.putIfAbsent("band", plain(band.low()) + ", " + plain(band.high())));
    Optional.ofNullable(used.reg()).ifPresent(reg -> all.putIfAbsent("reg", plain(reg)));
    write(
        "report.html",
        Report.of(
            view, record, text, all, part -> TraceReader.complete(part, kafka, recording, take)));
    return text;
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
