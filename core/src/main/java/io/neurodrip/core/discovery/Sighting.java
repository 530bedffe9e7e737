package io.neurodrip.core.discovery;

import io.neurodrip.core.dictionary.Flattening;
import io.neurodrip.core.events.Lines;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Quantiles;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One sharp, lone excursion of a flattened signal.
 *
 * @param pattern with a norm of 1
 * @param waveform with its peak in the middle
 * @param noise the energy that the background around it would give a waveform
 * @param example the signal around it at the sensors, on the channel that shows it best
 */
record Sighting(float[] pattern, float[] waveform, double noise, float[] example) {
  static final Sighting NONE = new Sighting(new float[0], new float[0], 0, new float[0]);

  /** It must stand out from the seconds around it by this many robust standard deviations. */
  static final double MIN_DEVIATIONS = 4.2;

  /** The seconds to either side that it is compared with. */
  static final double SURROUNDING_SECONDS = 1;

  /** What peaks on a channel at a sample, unless the signal around it is faulty or as wild. */
  static Optional<Sighting> of(
      Frames signal, Flattening flattening, int channel, int middle, int length) {
    int around = Math.max(length, 2 * (int) (SURROUNDING_SECONDS * signal.sfreq()));
    if (!signal.isGood(middle, around)) {
      return Optional.empty();
    }
    float[] pattern =
        Lines.unit(signal.overTime(signal.line(channel, middle, length / 4 + 1), middle));
    float[] line = signal.overChannels(pattern, middle, around);
    double level =
        Quantiles.median(IntStream.range(0, around).mapToDouble(t -> Math.abs(line[t])).toArray())
            / Quantiles.NORMAL_MAD;
    if (!(Math.abs(line[around / 2]) > MIN_DEVIATIONS * level)) {
      return Optional.empty();
    }
    return Optional.of(
        new Sighting(
            pattern,
            Lines.placed(line, length, 0),
            length * level * level,
            Survey.example(signal, flattening, channel, middle)));
  }

  /**
   * The same with its waveform moved, and with the sign of its pattern and waveform changed or
   * kept.
   */
  Sighting moved(int shift, double sign) {
    return new Sighting(
        Lines.scaled(pattern, sign),
        Lines.scaled(Lines.placed(waveform, waveform.length, shift), sign),
        noise,
        example);
  }

  Sighting transfer(StateTransfer state) {
    return new Sighting(
        state.floats(pattern), state.floats(waveform), state.real(noise), state.floats(example));
  }
}
