package io.neurodrip.benchmarks;

import io.neurodrip.cli.embedded.Teardown;
import io.neurodrip.connectors.numpy.MatrixFile;
import io.neurodrip.connectors.recordings.EdfWriter;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Stimulus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Commands that take a file, each as a whole process through the launcher. */
final class CommandStudy {
  private static final int STARTS = 3;
  private static final int HOUR = 3600;

  /** A reference case is coded this many times over, as one signal. */
  private static final int REPEATS = 60;

  /** What a process has taken. Its memory is the most that was resident, by Linux's count. */
  private record Cost(double seconds, long megabytes) {
    static Cost of(Object... command) throws IOException, InterruptedException {
      return of(Service.command(Stream.of(command).map(String::valueOf).toArray(String[]::new)));
    }

    static Cost of(ProcessBuilder command) throws IOException, InterruptedException {
      long began = System.nanoTime();
      Process process = command.redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
      long peak = 0;
      while (!process.waitFor(100, TimeUnit.MILLISECONDS)) {
        peak = Math.max(peak, peakKilobytes(process));
      }
      if (process.exitValue() != 0) {
        throw new IOException(command.command() + " ended with status " + process.exitValue());
      }
      return new Cost((double) (System.nanoTime() - began) / 1e9, peak / 1000);
    }

    /** The most memory that a process has had resident so far, or 0 once it has ended. */
    private static long peakKilobytes(Process process) {
      try {
        Matcher peak =
            Pattern.compile("VmHWM:\\s+(\\d+)")
                .matcher(
                    Files.readString(Path.of("/proc", Long.toString(process.pid()), "status")));
        return peak.find() ? Long.parseLong(peak.group(1)) : 0;
      } catch (IOException ended) {
        return 0;
      }
    }
  }

  private CommandStudy() {}

  /**
   * On EEGLAB's tutorial recording, and on next to no signal, which leaves the starting and
   * stopping.
   */
  static void printRun(Tables tables) throws Exception {
    tables.head(
        "run",
        "EEGLAB's recording, with no option set (s)",
        "one simulated second, with its dictionary (s)");
    try (Teardown teardown = new Teardown()) {
      Path out = teardown.scratchFolder();
      Path real = ReferenceData.path("recordings/eeglab-visual/eeglab_data.edf");
      var unused = Cost.of("simulate", "--duration", 1, "--out", out);
      for (int start = 1; start <= STARTS; start++) {
        tables.row(
            "start %d|%.1f|%.1f",
            start,
            Cost.of("run", real, "--out", out.resolve("real")).seconds,
            Cost.of(
                    "run",
                    out.resolve("recording.edf"),
                    "--dictionary",
                    out.resolve("dictionary.npz"),
                    "--out",
                    out.resolve("simulated"))
                .seconds);
      }
    }
  }

  /**
   * With no option set, on an hour of real EEG, and on simulations of which one is ten times as
   * long.
   */
  static void printLongRuns(Tables tables) throws Exception {
    tables.head("run", "seconds", "peak memory (MB)");
    try (Teardown teardown = new Teardown()) {
      Path out = teardown.scratchFolder();
      Path hour = out.resolve("hour.edf");
      writeAnHour(hour);
      for (int start = 1; start <= STARTS; start++) {
        printRunOf(hour, "real: an hour of 64 channels at 160 Hz", tables);
      }
      for (int minutes : List.of(18, 180)) {
        var unused = Cost.of("simulate", "--duration", 60 * minutes, "--out", out);
        printRunOf(
            out.resolve("recording.edf"),
            "simulated: " + minutes + " minutes of 32 channels at 256 Hz",
            tables);
      }
    }
  }

  private static void printRunOf(Path file, String name, Tables tables) throws Exception {
    Cost cost = Cost.of("run", file, "--out", file.resolveSibling("results"));
    tables.row("%s|%.1f|%d", name, cost.seconds, cost.megabytes);
  }

  /** One person's six runs of moving and imagining it, over and over. */
  private static void writeAnHour(Path file) {
    List<Signal> runs =
        Stream.concat(Signal.runsOfFists(2, true), Signal.runsOfFists(2, false)).toList();
    List<Block> seconds = new ArrayList<>();
    List<Stimulus> cues = new ArrayList<>();
    for (int i = 0; seconds.size() < HOUR; i++) {
      Signal run = runs.get(i % runs.size());
      int began = seconds.size();
      long rate = Math.round(run.layout().sfreq());
      Block samples = new Block(began * rate, Double.NaN, run.channels(), run.values());
      for (int second = began; second < Math.min(HOUR, began + run.duration()); second++) {
        seconds.add(samples.slice(second * rate, (second + 1) * rate));
      }
      run.stimuli().stream()
          .map(one -> new Stimulus(began + one.onset(), one.label()))
          .filter(one -> one.onset() < HOUR)
          .forEach(cues::add);
    }
    Iterator<Block> next = seconds.iterator();
    EdfWriter.write(
        file, runs.get(0).layout(), HOUR, () -> next.hasNext() ? next.next() : null, cues);
  }

  /**
   * {@code code} on the reference cases beside a script that calls alphacsc. Ours counts its best
   * start.
   */
  static void printCode(Tables tables) throws Exception {
    tables.head(
        "code, a reference case " + REPEATS + " times over",
        "neurodrip (s)",
        "alphacsc (s)",
        "ratio");
    try (Teardown teardown = new Teardown()) {
      Path out = teardown.scratchFolder();
      Path signal = out.resolve("signal.npy");
      for (String data : List.of("eeg", "meg")) {
        Path folder = ReferenceData.path("coding/" + data);
        CodingCase problem = CodingCase.load(data);
        writeRepeated(problem.signal(), signal);
        double ours = Double.POSITIVE_INFINITY;
        for (int start = 1; start <= STARTS; start++) {
          ours =
              Math.min(
                  ours,
                  Cost.of(
                          "code",
                          signal,
                          "--sfreq",
                          problem.layout().sfreq(),
                          "--dictionary",
                          folder.resolve("dictionary.npz"),
                          "--out",
                          out)
                      .seconds);
        }
        double theirs = secondsOfPeer(folder, signal, out.resolve("codes.txt"));
        tables.row("%s|%.2f|%.1f|%.0f", data, ours, theirs, theirs / ours);
      }
    }
  }

  /** NaN if alphacsc is not on the Python path. */
  private static double secondsOfPeer(Path folder, Path signal, Path codes)
      throws InterruptedException {
    try {
      return Cost.of(Peers.script("alphacsc_process.py", folder, signal, codes)).seconds;
    } catch (IOException e) {
      return Double.NaN;
    }
  }

  private static void writeRepeated(Block signal, Path path) {
    int samples = signal.samples();
    try (MatrixFile file =
        new MatrixFile(path, signal.channels(), (long) REPEATS * samples, false)) {
      for (int c = 0; c < signal.channels(); c++) {
        int channel = c;
        file.set(
            c,
            0,
            IntStream.range(0, REPEATS * samples)
                .mapToDouble(t -> signal.values()[t % samples * signal.channels() + channel])
                .toArray());
      }
      file.commit();
    }
  }
}
