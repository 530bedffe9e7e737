package io.neurodrip.core.epochs;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.conditioning.Filters;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.epochs.internal.Tape;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Keeps a running average for each label, at the recording's own rate.
 *
 * <p>It holds raw samples and filters each epoch by itself, forwards and back. So the filter adds
 * no latency, and a stimulus that comes after its samples is still blanked before the filter can
 * ring.
 */
public final class Averager {
  private static final List<String> MIDLINE = List.of("Cz", "Pz", "Oz", "Fz");

  /** Cycles of the band's lower edge within which the filter settles. */
  private static final double SETTLING_CYCLES = 2;

  private static final double MAX_PAD_SECONDS = 10;

  /** In the sums of all labels together; 32 MiB. */
  private static final long MAX_VALUES = 1 << 22;

  /** A channel whose value stands still for this share of an epoch is flat or clipped. */
  private static final double STUCK = 0.25;

  private static final double TELLING_SECONDS = 5;

  private final AverageSettings settings;
  private final AlertBoard board;
  private final Consumer<Average> out;
  private final Consumer<String> notices;
  private final int[] picked;
  private final List<Channel> channels;
  private final double[] toSi;
  private final EpochGrid grid;
  private final int pad;
  private final long maxLabels;
  private final Filters filter;
  private final Tape tape;
  private final float[] frame;
  private final Map<String, Evoked> labels = new TreeMap<>();

  /** By label, when its average was last told, and whether it has changed since. */
  private final Map<String, Double> told = new TreeMap<>();

  private final Set<String> changed = new TreeSet<>();
  private boolean full;

  /** Says why, if the recording does not suit the settings. */
  public Averager(
      String recording,
      Layout layout,
      AverageSettings settings,
      AlertBoard board,
      Consumer<Average> out,
      Consumer<String> notices) {
    this.notices = notices;
    this.settings = settings;
    this.board = board;
    this.out = out;
    picked = pick(recording, layout, settings.channels());
    channels = Arrays.stream(picked).mapToObj(layout.channels()::get).toList();
    toSi = channels.stream().mapToDouble(channel -> Unit.parse(channel.unit()).factor()).toArray();
    grid = EpochGrid.of(settings, layout.sfreq());
    Band band = settings.band();
    pad =
        (int)
            Math.ceil(
                layout.sfreq()
                    * Math.min(
                        MAX_PAD_SECONDS,
                        SETTLING_CYCLES / (band.low() > 0 ? band.low() : band.high())));
    maxLabels =
        Math.min(
            Stimuli.MAX_LABELS,
            MAX_VALUES / ((Evoked.BLOCKS + 2L) * picked.length * grid.length()));
    if (maxLabels == 0 || (2L * pad + grid.length()) * picked.length > Tape.MAX_VALUES / 2) {
      throw new BadInputException(
          "the averages of "
              + recording
              + " would be too large; choose fewer --average-channels or a shorter --epoch");
    }
    filter = new Filters(layout.sfreq(), band, Mains.NONE, 1);
    tape = new Tape(picked.length);
    frame = new float[picked.length];
  }

  private static int[] pick(String recording, Layout layout, List<String> wanted) {
    int[] all;
    try {
      all = ChannelChoice.pick(layout, wanted, recording);
    } catch (BadInputException e) {
      throw new BadInputException(
          String.valueOf(e.getMessage()).replace("--channels", "--average-channels"), e);
    }
    int[] midline =
        MIDLINE.stream()
            .mapToInt(name -> ChannelChoice.find(layout.names(), name))
            .filter(c -> Arrays.binarySearch(all, c) >= 0)
            .toArray();
    return !wanted.isEmpty() || all.length <= MIDLINE.size()
        ? all
        : midline.length > 0
            ? midline
            : IntStream.range(0, MIDLINE.size())
                .map(i -> all[(2 * i + 1) * all.length / (2 * MIDLINE.size())])
                .toArray();
  }

  /** Takes blocks in order. */
  public void push(Block block) {
    for (int t = 0; t < block.samples(); t++) {
      for (int c = 0; c < picked.length; c++) {
        frame[c] = block.values()[t * block.channels() + picked[c]];
      }
      tape.put(block.first() + t, frame);
    }
  }

  /** The seconds before and after a stimulus whose samples and stimuli its epoch needs. */
  public double lead() {
    return -grid.time(-pad - 1);
  }

  public double reach() {
    return grid.time(grid.length() + pad + 1);
  }

  /** The seconds by which samples may run ahead of a stimulus before its own are about to go. */
  public double patience() {
    return 0.75 * Tape.MAX_VALUES / picked.length / grid.sfreq() - lead();
  }

  /**
   * Averages a stimulus; {@code around} has the onsets of all that lie within its lead and reach.
   */
  public void add(Stimulus stimulus, double[] around) {
    String label = stimulus.label();
    if (!labels.containsKey(label) && labels.size() >= maxLabels) {
      if (!full) {
        notices.accept(
            "there is room for the averages of "
                + maxLabels
                + " labels, so "
                + label
                + " and later ones have none; choose with --drivers");
      }
      full = true;
      return;
    }
    long first = Math.round(stimulus.onset() * grid.sfreq()) + grid.first() - pad;
    float[] raw = tape.read(first, grid.length() + 2 * pad);
    double[][] trial =
        IntStream.range(0, picked.length)
            .mapToObj(c -> epoch(raw, c, first, around))
            .toArray(double[][]::new);
    if (labels.computeIfAbsent(label, this::evoked).add(stimulus.onset(), trial, board)) {
      changed.add(label);
      if (stimulus.onset()
          >= told.computeIfAbsent(label, key -> stimulus.onset()) + TELLING_SECONDS) {
        told.put(label, stimulus.onset());
        tell(label);
      }
    }
  }

  private Evoked evoked(String label) {
    return new Evoked(label, channels, grid, settings);
  }

  private void tell(String label) {
    changed.remove(label);
    out.accept(Objects.requireNonNull(labels.get(label)).average());
  }

  /** One channel's epoch, or nothing if it is faulty. */
  private double[] epoch(float[] raw, int channel, long first, double[] around) {
    double[] line = new double[raw.length / picked.length];
    for (int t = 0; t < line.length; t++) {
      line[t] = raw[t * picked.length + channel] * toSi[channel];
    }
    Span blank = settings.blank();
    for (int i = 0; blank != null && i < around.length; i++) {
      bridge(
          line,
          (long) Math.floor((around[i] + blank.from()) * grid.sfreq()) - first - 1,
          (long) Math.ceil((around[i] + blank.to()) * grid.sfreq()) - first + 1);
    }
    int from = pad;
    int to = pad;
    int longest = 0;
    for (int run = 0; to < line.length && Double.isFinite(line[to]); to++) {
      run = to > pad && line[to] == line[to - 1] ? run + 1 : 0;
      longest = to < pad + grid.length() ? Math.max(longest, run) : longest;
    }
    while (from > 0 && Double.isFinite(line[from - 1])) {
      from--;
    }
    if (to < pad + grid.length() || longest > STUCK * grid.length()) {
      return new double[0];
    }
    filter.applyBothWays(line, from, to, settings.band().low() > 0);
    double level =
        Arrays.stream(
                line,
                pad,
                pad + Math.max(0, Math.min(grid.length(), grid.first() < 0 ? 1 - grid.first() : 0)))
            .average()
            .orElse(0);
    double[] epoch = new double[grid.length()];
    for (int t = 0; t < epoch.length; t++) {
      epoch[t] = line[pad + t] - level;
    }
    return epoch;
  }

  /** Joins two samples by a straight line; at an end of the line, holds the other. */
  private static void bridge(double[] line, long before, long after) {
    if (after < 1 || before > line.length - 2L || (before < 0 && after >= line.length)) {
      return;
    }
    double start = line[(int) (before < 0 ? after : before)];
    double end = after >= line.length ? start : line[(int) after];
    for (long t = Math.max(0, before + 1); t < Math.min(line.length, after); t++) {
      line[(int) t] = start + (end - start) * (double) (t - before) / (double) (after - before);
    }
  }

  /** Starts every average and baseline again. */
  public void retake(double time) {
    labels.clear();
    changed.clear();
    full = false;
    board.clear(
        Set.of(AlertKind.EVOKED_AMPLITUDE, AlertKind.EVOKED_LATENCY, AlertKind.MOSTLY_MASKED),
        time,
        "a new baseline is being taken");
  }

  /** No stimulus before this onset will be added. */
  public void forgetBefore(double onset) {
    tape.forgetBefore((long) ((onset - lead()) * grid.sfreq()));
  }

  /** Tells the averages that have changed since they were last told. */
  public void finish() {
    List.copyOf(changed).forEach(this::tell);
  }

  public void transfer(StateTransfer state) {
    full = state.flag(full);
    tape.transfer(state);
    state
        .texts(List.copyOf(labels.keySet()))
        .forEach(
            label ->
                labels.put(label, labels.computeIfAbsent(label, this::evoked).transfer(state)));
    state.entries(told, () -> 0.0, state::real);
    state.items(changed, () -> "", state::text);
  }
}
