package io.neurodrip.core.vitals;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.statistics.Quantiles;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * Judges every electrode each second, for whoever fits the cap. It needs no calibration. A state is
 * shown once two seconds in a row have had it, so a blink changes nothing.
 */
@API(status = API.Status.INTERNAL)
public final class ElectrodeCheck {
  /** What an electrode can be. */
  public enum State {
    GOOD,
    MISSING,
    FLAT,
    CLIPPED,
    HUMMING,
    NOISY,
    BRIDGED
  }

  /** Samples are averaged down to no less than this, which keeps the mains. */
  private static final double LEAST_RATE = 250;

  /**
   * In volts: under the first no brain is as quiet, and over the others no good contact is as loud.
   */
  private static final double FLAT = 0.1e-6;

  private static final double HUM = 25e-6;
  private static final double LOUD = 150e-6;
  private static final double ROUGH = 12e-6;

  /** So many times the median of its type makes a channel stand out. */
  private static final double STANDS_OUT = 4;

  /** So much of a second at its extreme is a rail. */
  private static final double CLIPPED = 0.06;

  /** The power of two channels' difference, as a share of their own, under which gel joins them. */
  private static final double BRIDGED = 0.002;

  /** So many samples of each second show that, and every pair of channels must be compared. */
  private static final int BRIDGE_SAMPLES = 48;

  private final List<Channel> channels;
  private final int[] picked;
  private final int width;
  private final int factor;
  private final double[] toSi;
  private final float[] frames;
  private final Matrix mains;

  /** The mains over the samples that show a bridge, with a row for each sample. */
  private final Matrix firstMains;

  private final State[] last;
  private final State[] shown;
  private final int[] partners;
  private int samples;

  public ElectrodeCheck(Layout layout) {
    width = layout.channels().size();
    picked =
        IntStream.range(0, width).filter(c -> layout.channels().get(c).type().isSignal()).toArray();
    channels = Arrays.stream(picked).mapToObj(layout.channels()::get).toList();
    factor = (int) Math.max(1, layout.sfreq() / LEAST_RATE);
    int length = (int) Math.max(4, Math.round(layout.sfreq() / factor));
    double rate = layout.sfreq() / factor;
    toSi = channels.stream().mapToDouble(one -> Unit.parse(one.unit()).factor()).toArray();
    frames = new float[length * picked.length];
    mains =
        Matrix.of(
            4,
            length,
            (row, t) ->
                rate < 125
                    ? 0
                    : Math.sqrt(2.0 / length)
                        * Math.cos(
                            2 * Math.PI * (row < 2 ? 50 : 60) * t / rate + row % 2 * Math.PI / 2));
    firstMains = mains.transposed().rows(0, Math.min(length, BRIDGE_SAMPLES));
    last = new State[picked.length];
    shown = new State[picked.length];
    partners = new int[picked.length];
  }

  /** Those that are judged. */
  public List<Channel> channels() {
    return channels;
  }

  /** Takes blocks in order, and calls back after each second that it has judged. */
  public void push(Block block, Runnable judged) {
    float[] values = block.values();
    for (int t = 0; t < block.samples() && picked.length > 0; t++) {
      int at = samples++ / factor * picked.length;
      add(values, t * width, at);
      if (samples == factor * mains.columns) {
        judge();
        judged.run();
        Arrays.fill(frames, 0);
        samples = 0;
      }
    }
  }

  private void add(float[] values, int from, int at) {
    if (picked.length == width) {
      Kernels.best().addScaled(1f, values, from, frames, at, width);
      return;
    }
    for (int c = 0; c < picked.length; c++) {
      frames[at + c] += values[from + picked[c]];
    }
  }

  /** Empty until a channel has had two seconds alike. */
  public Optional<State> state(int channel) {
    return Optional.ofNullable(shown[channel]);
  }

  /** The channel that a bridged one is joined to. */
  public Channel partner(int channel) {
    return channels.get(partners[channel]);
  }

  /** During the call back, the second just judged, in SI units and unfiltered. */
  public double[] trace(int channel) {
    double[] line = new double[mains.columns];
    double gain = toSi[channel] / factor;
    for (int t = 0; t < line.length; t++) {
      line[t] = frames[t * picked.length + channel] * gain;
    }
    return line;
  }

  private void judge() {
    int count = picked.length;
    int length = mains.columns;
    State[] states = new State[count];
    float[] steps = new float[frames.length];
    double[] swings = new double[count];
    for (int c = 0; c < count; c++) {
      double[] line = trace(c);
      states[c] = hardFault(line, isInVolts(c));
      if (states[c] == State.GOOD) {
        putSteps(line, steps, c);
      }
      swings[c] = Math.abs(line[length / 4] - line[0]);
      for (int quarter = 1; quarter < 3; quarter++) {
        swings[c] =
            Math.min(
                swings[c], Math.abs(line[(quarter + 1) * length / 4] - line[quarter * length / 4]));
      }
    }
    Matrix all = Matrix.of(steps, count);
    Matrix lines = mains.times(all);
    // The waves of the mains are orthonormal, so what they explain can be taken from the energy.
    Matrix rest = all.columnEnergies().add(-1, lines.columnEnergies());
    Matrix some = all.rows(0, firstMains.rows).add(-1, firstMains.times(lines));
    Matrix products = some.transposed().times(some);
    // A step is so many times a sine of the mains.
    double gain = 2e9 * Math.sin(Math.PI * 55 / length) * Math.sqrt(length);
    double[] hums =
        IntStream.range(0, count)
            .mapToDouble(
                c ->
                    Math.sqrt(Arrays.stream(lines.column(c)).map(part -> part * part).sum())
                        / Math.max(1e-9, Math.abs(gain)))
            .toArray();
    double[] roughs =
        IntStream.range(0, count)
            .mapToDouble(c -> Math.sqrt(Math.max(0, rest.get(0, c)) / length) / 1e9)
            .toArray();
    Map<ChannelType, double[]> usual = new EnumMap<>(ChannelType.class);
    for (int c = 0; c < count; c++) {
      double[] medians =
          usual.computeIfAbsent(
              channels.get(c).type(),
              type -> new double[] {median(hums, type, states), median(roughs, type, states)});
      boolean isBrain = channels.get(c).type() == ChannelType.EEG;
      boolean isHumming =
          hums[c] > roughs[c] && (isInVolts(c) ? hums[c] > HUM : hums[c] > STANDS_OUT * medians[0]);
      boolean isNoisy =
          (roughs[c] > STANDS_OUT * medians[1] && (!isInVolts(c) || roughs[c] > ROUGH))
              || (isBrain && Math.max(swings[c], 2 * roughs[c]) > LOUD);
      State state =
          states[c] != State.GOOD
              ? states[c]
              : isHumming
                  ? State.HUMMING
                  : isNoisy
                      ? State.NOISY
                      : isBrain && isBridged(c, products) ? State.BRIDGED : State.GOOD;
      shown[c] = state == last[c] ? state : shown[c];
      last[c] = state;
    }
  }

  private void putSteps(double[] line, float[] steps, int channel) {
    for (int t = 1; t < line.length; t++) {
      // Squares of tesla would underflow.
      steps[t * picked.length + channel] = (float) ((line[t] - line[t - 1]) * 1e9);
    }
  }

  private boolean isInVolts(int channel) {
    return channels.get(channel).physicalUnit().base().equals("V");
  }

  private static State hardFault(double[] line, boolean isInVolts) {
    double least = line[0];
    double most = line[0];
    double sum = 0;
    for (double value : line) {
      least = value < least ? value : least;
      most = value > most ? value : most;
      sum += value;
    }
    int atRail = 0;
    for (int t = 1; t < line.length; t++) {
      atRail += line[t] == line[t - 1] && (line[t] == least || line[t] == most) ? 1 : 0;
    }
    double range = most - least;
    return !Double.isFinite(sum)
        ? State.MISSING
        : range <= (isInVolts ? 4 * FLAT : 0)
            ? State.FLAT
            : atRail > CLIPPED * line.length && (!isInVolts || range > HUM)
                ? State.CLIPPED
                : State.GOOD;
  }

  /** Of the channels of a type that have no hard fault; NaN if they are under three. */
  private double median(double[] values, ChannelType type, State[] states) {
    double[] own =
        IntStream.range(0, values.length)
            .filter(c -> channels.get(c).type() == type && states[c] == State.GOOD)
            .mapToDouble(c -> values[c])
            .toArray();
    return own.length < 3 ? Double.NaN : Quantiles.median(own);
  }

  private boolean isBridged(int channel, Matrix products) {
    double own = products.get(channel, channel);
    for (int other = 0; other < partners.length; other++) {
      if (other != channel
          && own + products.get(other, other) - 2 * products.get(channel, other) < BRIDGED * own) {
        partners[channel] = other;
        return true;
      }
    }
    return false;
  }
}
