package io.neurodrip.cli.options;

import io.neurodrip.connectors.recordings.DerivedRecording;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.core.conditioning.Montage;
import io.neurodrip.core.dictionary.Dictionary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;
import picocli.CommandLine.Option;

/** How the EEG channels are combined. */
public final class MontageOptions {
  @Option(
      names = "--reference",
      split = ",",
      paramLabel = "average|NAME",
      description =
          "Subtracts the mean of all EEG channels, or of those named. Default: as recorded, or as the model was learned.")
  List<String> reference = new ArrayList<>();

  @Option(
      names = "--bipolar",
      split = ",",
      paramLabel = "longitudinal|CHAIN",
      description =
          "Differences along the 10-20 system's longitudinal chains and along shafts, or along chains such as Fp1-F3-C3.")
  List<String> bipolar = new ArrayList<>();

  public Montage montage() {
    return new Montage(TypedNames.of(reference), TypedNames.of(bipolar));
  }

  /** An open recording as the montage shows it. */
  public Recording of(Recording recorded, Path file) {
    return new DerivedRecording(recorded, montage(), file.toString());
  }

  /** A recording under the montage that is given, or else under a dictionary's own. */
  @API(status = API.Status.INTERNAL)
  public Recording of(Recording recorded, Path file, Dictionary dictionary, Console console) {
    Montage used = montage().or(dictionary.montage());
    used.clash("dictionary", dictionary.montage()).ifPresent(console::notice);
    return new DerivedRecording(recorded, used, file.toString());
  }
}
