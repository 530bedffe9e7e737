package io.neurodrip.core.epochs;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.Observation;
import io.neurodrip.core.alerts.Retakes;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.conditioning.FaultFinder;
import io.neurodrip.core.conditioning.Filters;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.LabelSlots;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Mask;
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
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a running average for each label, at the recording's own rate.
 *
 * <p>It holds raw samples and filters each epoch by itself, forwards and back. So the filter adds
 * no latency.
 */
public final class Averager {
  private static final List<String> MIDLINE = List.of("Cz", "Pz", "Oz", "Fz");

  /** Cycles of the band's lower edge within which the filter settles. */
  private static final double SETTLING_CYCLES = 2;

  private static final double MAX_PAD_SECONDS = 10;

  /** In the sums of all labels together; 32 MiB. */
  private static final long MAX_VALUES = 1 << 22;

  /** The same where every channel is asked for, 256 MiB; and then in one label's record. */
  private static final long EVERY_CHANNEL_VALUES = 1 << 25;

  private static final long RECORD_VALUES = 400_000;

  private static final double TELLING_SECONDS = 5;

  private final AverageSettings settings;
  private final AlertBoard board;
  private final Consumer<Average> out;
  private final Consumer<String> notices;
  final int[] picked;
  private final FaultFinder faults;
  private final @Nullable Bridge blank;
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

  /**
   * Makes the averages of a recording.
   *
   * @throws BadInputException if the recording does not suit the settings
   */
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
    int[] shown =
        pick(recording, layout, settings.isOfEveryChannel() ? List.of() : settings.channels());
    picked = settings.isOfEveryChannel() ? withBrain(layout, shown) : shown;
    channels = Arrays.stream(picked).mapToObj(layout.channels()::get).toList();
    toSi = channels.stream().mapToDouble(channel -> Unit.parse(channel.unit()).factor()).toArray();
    grid = EpochGrid.of(settings, layout.sfreq(), shown.length);
    Band band = settings.band();
    pad = pad(band, layout.sfreq());
    maxLabels = room(picked.length, layout.sfreq(), settings);
    if (maxLabels == 0) {
      throw new BadInputException(
          "the averages of "
              + recording
              + " would be too large; choose fewer --average-channels or a shorter --epoch");
    }
    filter = new Filters(layout.sfreq(), band, Mains.NONE, 1);
    tape = new Tape(picked.length);
    frame = new float[picked.length];
    faults = new FaultFinder(layout, picked);
    blank = settings.blank() == null ? null : Bridge.over(settings.blank(), layout.sfreq());
  }

  private static int pad(Band band, double sfreq) {
    return (int)
        Math.ceil(
            sfreq
                * Math.min(
                    MAX_PAD_SECONDS,
                    SETTLING_CYCLES / (band.low() > 0 ? band.low() : band.high())));
  }

  /** How many labels can have an average of every channel. */
  @API(status = API.Status.INTERNAL)
  public static long roomFor(Layout layout, AverageSettings settings) {
    return room(Intake.pick(layout, List.of()).length, layout.sfreq(), settings);
  }

  private static long room(int width, double sfreq, AverageSettings settings) {
    long length = EpochGrid.of(settings, sfreq, 1).length();
    long values = settings.isOfEveryChannel() ? EVERY_CHANNEL_VALUES : MAX_VALUES;
    boolean fits =
        (2L * pad(settings.band(), sfreq) + length) * width <= Tape.MAX_VALUES / 2
            && (!settings.isOfEveryChannel() || length * width <= RECORD_VALUES);
    return fits
        ? Math.min(Stimuli.MAX_LABELS, values / ((Evoked.BLOCKS + 2L) * width * length))
        : 0;
  }

  /** Some channels, and after them the others of the brain. */
  private static int[] withBrain(Layout layout, int[] first) {
    return IntStream.concat(
            Arrays.stream(first),
            Arrays.stream(Intake.pick(layout, List.of()))
                .filter(c -> !Intake.BODY.contains(layout.channels().get(c).type())))
        .distinct()
        .toArray();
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
    faults.push(block);
    float[] values = faults.log.withoutFaults(block).values();
    faults.log.forgetBefore(block.end());
    for (int t = 0; t < block.samples(); t++) {
      for (int c = 0; c < picked.length; c++) {
        frame[c] = values[t * block.channels() + picked[c]];
      }
      tape.put(block.first() + t, frame);
    }
  }

  /**
   * Takes its channels of some samples from a take's tape, which has their faults and artifacts
   * out.
   */
  void copy(SampleTape source, long first, int samples) {
    List<Integer> held = Arrays.stream(source.picked).boxed().toList();
    int[] columns = Arrays.stream(picked).map(held::indexOf).toArray();
    long[] next = {first};
    source.forEach(
        first,
        samples,
        (values, at) -> {
          for (int c = 0; c < picked.length; c++) {
            frame[c] = values[at + columns[c]] / source.toReadable[columns[c]];
          }
          tape.put(next[0]++, frame);
        });
  }

  /** The sample after the last that it holds. */
  long held() {
    return tape.end();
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
    add(stimulus, around, List.of());
  }

  /**
   * Averages a stimulus, and takes the samples of the {@code marked} spans as missing. A span
   * within the epoch costs the trial; one before or after it only shortens the stretch that is
   * filtered.
   */
  void add(Stimulus stimulus, double[] around, List<Mask> marked) {
    String label = stimulus.label();
    if (!LabelSlots.admit(labels, label, maxLabels, other -> other.worth(stimulus.onset()))) {
      if (!full) {
        notices.accept(
            "there is room for the averages of %s labels, so %s and later ones have none; choose with --drivers"
                .formatted(maxLabels, label));
      }
      full = true;
      return;
    }
    changed.retainAll(labels.keySet());
    told.keySet().retainAll(labels.keySet());
    long first = Math.round(stimulus.onset() * grid.sfreq()) + grid.first() - pad;
    float[] raw = tape.read(first, grid.length() + 2 * pad);
    for (Mask span : marked) {
      long from = Math.max(0, Math.round(span.onset() * grid.sfreq()) - first);
      long to = Math.min(raw.length / picked.length, Math.round(span.end() * grid.sfreq()) - first);
      if (from < to) {
        Arrays.fill(raw, (int) from * picked.length, (int) to * picked.length, Float.NaN);
      }
    }
    for (int i = 0; blank != null && i < around.length; i++) {
      blank.lay(raw, picked.length, (long) Math.ceil(around[i] * grid.sfreq() - 1e-3) - first);
    }
    double[][] trial =
        IntStream.range(0, picked.length).mapToObj(c -> epoch(raw, c)).toArray(double[][]::new);
    if (labels.computeIfAbsent(label, this::evoked).add(stimulus.onset(), trial, board)) {
      changed.add(label);
      if (stimulus.onset()
          >= told.computeIfAbsent(label, key -> stimulus.onset()) + TELLING_SECONDS) {
        told.put(label, stimulus.onset());
        // Until the end, only the channels that may hold the peak are told.
        if (grid.peakChannels() == picked.length) {
          changed.remove(label);
        }
        tell(label, grid.peakChannels());
      }
    }
  }

  private Evoked evoked(String label) {
    return new Evoked(label, channels, grid, settings);
  }

  private void tell(String label, int width) {
    out.accept(Objects.requireNonNull(labels.get(label)).average(width));
  }

  /** One channel's epoch, or nothing if it is faulty. */
  private double[] epoch(float[] raw, int channel) {
    double[] line = new double[raw.length / picked.length];
    for (int t = 0; t < line.length; t++) {
      line[t] = raw[t * picked.length + channel] * toSi[channel];
    }
    int from = pad;
    int to = pad;
    while (to < line.length && Double.isFinite(line[to])) {
      to++;
    }
    while (from > 0 && Double.isFinite(line[from - 1])) {
      from--;
    }
    if (to < pad + grid.length()) {
      return new double[0];
    }
    filter.applyBothWays(line, from, to, settings.band().low() > 0);
    int before = Math.min(grid.length(), grid.first() < 0 ? 1 - grid.first() : 0);
    double level = Arrays.stream(line, pad, pad + Math.max(0, before)).average().orElse(0);
    double[] epoch = new double[grid.length()];
    for (int t = 0; t < epoch.length; t++) {
      epoch[t] = line[pad + t] - level;
    }
    return epoch;
  }

  /** Starts every average and baseline again. */
  public void retake(double time) {
    retake(Retakes.ALL, time);
  }

  void retake(String asked, double time) {
    labels.keySet().removeIf(label -> Retakes.covers(asked, label));
    changed.removeIf(label -> Retakes.covers(asked, label));
    full = false;
    board.clear(
        subject -> Evoked.isOfAnAverage(subject) && Retakes.covers(asked, subject.label()),
        time,
        Observation.NEW_BASELINE.say());
  }

  /** No stimulus before this onset will be added. */
  public void forgetBefore(double onset) {
    tape.forgetBefore((long) ((onset - lead()) * grid.sfreq()));
  }

  /** Tells the averages that have changed since they were last told. */
  public void finish() {
    changed.forEach(label -> tell(label, picked.length));
    changed.clear();
  }

  public void transfer(StateTransfer state) {
    full = state.flag(full);
    tape.transfer(state);
    for (String label : state.texts(List.copyOf(labels.keySet()))) {
      labels.computeIfAbsent(label, this::evoked).transfer(state);
    }
    state.entries(told, () -> 0.0, state::real);
    state.items(changed, () -> "", state::text);
    if (state.version() >= 5) {
      faults.transfer(state);
    }
  }
}
