package io.neurodrip.benchmarks;

import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.recordings.Recordings;
import io.neurodrip.connectors.tables.EventsTable;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A recording in memory, which a study can change. */
record Signal(Layout layout, float[] values, List<Stimulus> stimuli) {

  /** One of the real recordings, with its own markers or those of the table beside it. */
  static Signal real(String name) {
    return of(ReferenceData.path("recordings/" + name));
  }

  static Signal of(Path file) {
    Path events =
        file.resolveSibling(
            String.valueOf(file.getFileName()).replaceAll("(_raw)?\\.\\w+$", "-events.tsv"));
    try (Recording recording = Recordings.open(file, null, notice -> {})) {
      int channels = recording.layout().channels().size();
      float[] values = new float[Math.toIntExact(recording.samples() * channels)];
      Arrays.fill(values, Float.NaN);
      recording.forEachBlock(
          recording.samples(),
          block ->
              System.arraycopy(
                  block.values(),
                  0,
                  values,
                  ((int) block.first()) * channels,
                  block.values().length));
      return new Signal(
          recording.layout(),
          values,
          Files.exists(events) ? EventsTable.read(events, notice -> {}) : recording.stimuli());
    }
  }

  /** This recording and another, end to end. */
  Signal then(Signal next) {
    float[] both = Arrays.copyOf(values, values.length + next.values.length);
    System.arraycopy(next.values, 0, both, values.length, next.values.length);
    return new Signal(
        layout,
        both,
        Stream.concat(
                stimuli.stream(),
                next.stimuli.stream().map(one -> one.at(one.onset() + duration())))
            .toList());
  }

  Signal with(List<Stimulus> others) {
    return new Signal(layout, values, others);
  }

  /**
   * The three runs of a person of PhysioNet's EEG Motor Movement set, really moving or imagining
   * it, with the cues to rest left out.
   */
  static Signal fists(int person, boolean moves) {
    Signal runs = runsOfFists(person, moves).reduce(Signal::then).orElseThrow();
    return runs.with(runs.stimuli().stream().filter(one -> !one.label().equals("T0")).toList());
  }

  /**
   * A person's three runs of moving or imagining it, each by itself, with the cues to rest kept.
   */
  static Stream<Signal> runsOfFists(int person, boolean moves) {
    String folder = moves ? "labelled/movement" : "recordings/motor-imagery";
    return (moves ? Stream.of("03", "07", "11") : Stream.of("04", "08", "12"))
        .map(run -> of(ReferenceData.path(folder + "/S00" + person + "R" + run + ".edf")));
  }

  Signal asOneLabel(String label) {
    return with(stimuli.stream().map(one -> new Stimulus(one.onset(), label)).toList());
  }

  int channels() {
    return layout.channels().size();
  }

  int samples() {
    return values.length / channels();
  }

  double duration() {
    return samples() / layout.sfreq();
  }

  double[] onsets(String label) {
    return stimuli.stream()
        .filter(one -> one.label().equals(label))
        .mapToDouble(Stimulus::onset)
        .sorted()
        .toArray();
  }

  /** Plays it to the job's monitor of responses, with no option set. */
  Monitored monitored() {
    Monitored monitored = new Monitored(layout, AverageSettings.DEFAULTS);
    stimuli.forEach(monitored::add);
    Block all = new Block(0, Double.NaN, channels(), values);
    for (int first = 0; first < samples(); first += 1024) {
      monitored.push(all.slice(first, Math.min(samples(), first + 1024)));
    }
    monitored.finish(duration());
    return monitored;
  }
}
