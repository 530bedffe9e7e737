package io.neurodrip.cli.commands;

import io.neurodrip.cli.options.CodingOptions;
import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.MontageOptions;
import io.neurodrip.cli.options.RecordingOptions;
import io.neurodrip.connectors.files.OutputFile;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.numpy.MatrixFile;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.core.detection.Detector;
import io.neurodrip.core.detection.DetectorPlan;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.detection.Findings;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.monitoring.text.Terminal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "code", description = "Codes and masks a file, as the job would, with no broker.")
public final class CodeCommand extends Subcommand {
  @Mixin RecordingOptions input;

  @Option(
      names = "--dictionary",
      required = true,
      paramLabel = "F.npz",
      description = "The atoms to look for.")
  Path dictionaryFile;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Folder for activations.tsv and masks.tsv.")
  Path out;

  @Option(
      names = "--codes",
      paramLabel = "Z.npy",
      description = "Also writes every code, before merging and masking.")
  @Nullable Path codesFile;

  @Mixin MontageOptions montage;
  @Mixin CodingOptions coding;

  @Override
  void run(Console console) {
    DetectorSettings settings = coding.settings();
    if (codesFile != null) {
      OutputFile.requireOther(codesFile, input.file());
    }
    Dictionary dictionary = DictionaryFile.read(dictionaryFile);
    try (Recording recording =
        montage.of(input.open(dictionary, settings, console), input.file(), dictionary, console)) {
      DetectorPlan plan = new DetectorPlan(input.name(), recording.layout(), dictionary, settings);
      long positions = plan.positions(input.name(), recording.samples());
      int atoms = dictionary.atoms().count();
      try (CodedFiles files = new CodedFiles(out);
          MatrixFile codes =
              codesFile == null ? null : new MatrixFile(codesFile, atoms, positions, false)) {
        console.notice("coding with " + Kernels.best().description());
        Detector detector = new Detector(plan, new Writing(files, codes, atoms, console));
        ReadAhead.forEachBlock(
            recording,
            block -> {
              detector.push(block);
              console.progress("coding", (double) block.end() / (double) recording.samples());
            });
        detector.finish();
        files.masks.addAll(recording.marked());
        files.commit();
        if (detector.dictionary().atoms().count() > atoms) {
          Path grown = out.resolve("dictionary-grown.npz");
          DictionaryFile.write(grown, detector.dictionary());
          console.notice("the dictionary with its new atoms is in " + grown);
        }
        if (codes != null) {
          codes.commit();
        }
        if (Files.exists(out.resolve("summary.json"))) {
          console.notice(
              "the summary and report in " + out + " are of an earlier run, not of these tables");
        }
        double duration = recording.duration();
        double masked = 1 - new ObservedTime(0, duration, files.masks).total() / duration;
        String found = "no usable signal\n";
        if (detector.reg().isPresent()) {
          double reg = detector.reg().getAsDouble();
          found = Terminal.format("%d activations at lambda %.4g\n", files.activations, reg);
        }
        console.result(Terminal.format("%.1f s, %.1f%% masked; ", duration, 100 * masked) + found);
      }
    }
  }

  private record Writing(CodedFiles files, @Nullable MatrixFile codes, int atoms, Console console)
      implements Findings {
    @Override
    public void activation(Activation activation) {
      files.add(activation);
    }

    @Override
    public void mask(Mask mask) {
      files.masks.add(mask);
    }

    @Override
    public void code(long position, int atom, float value) {
      if (codes != null && atom < atoms) {
        codes.set(atom, position, value);
      }
    }

    @Override
    public boolean wantsGrowth() {
      return true;
    }

    @Override
    public void grown(Dictionary grown, List<Double> onsets) {
      console.notice(
          Terminal.format(
              "a new waveform has begun to recur, and is atom %d from %.1f s on",
              grown.atoms().count() - 1, onsets.get(onsets.size() - 1)));
    }

    @Override
    public void notice(String message) {
      console.notice(message);
    }
  }
}
