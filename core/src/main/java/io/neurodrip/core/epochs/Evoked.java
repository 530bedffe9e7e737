package io.neurodrip.core.epochs;

import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.Limit;
import io.neurodrip.core.alerts.Observation;
import io.neurodrip.core.alerts.Subject;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.LabelSlots;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One label's running average, and its baseline.
 *
 * <p>Trials are summed in blocks, and the oldest block leaves as a new one fills. Blocks that leave
 * while all is well make the baseline, which so shares no trial with the average that it is
 * compared with.
 */
final class Evoked {
  static final int BLOCKS = 10;

  /** The baseline begins with half an average's trials, and grows to three averages'. */
  private static final int FIRST_BASELINE = BLOCKS / 2;

  private static final int FULL_BASELINE = 3 * BLOCKS;

  /** In standard errors: a change must exceed the first, and a baseline's response the second. */
  private static final double SURE = 4;

  private static final double CLEAR = 6;

  /** A trial with this many times the usual power is an artifact. */
  private static final double OUTLIER = 16;

  private static final int USUAL_TRIALS = 64;

  /** After this long with no clean trial, the level has changed for good. */
  private static final double RELEARN_SECONDS = 180;

  /** With no clean trial in so many and for so long, a watched average says that it is blind. */
  private static final int BLIND_TRIALS = 10;

  private static final double BLIND_SECONDS = 20;

  private final String label;
  private final List<Channel> channels;
  private final EpochGrid grid;
  private final AverageSettings settings;
  private final int blockSize;
  private final Deque<Sums> blocks = new ArrayDeque<>();
  private final double[][] usualPowers;
  private final int[] usualCounts;
  private final double[] lastClean;
  private Sums open;
  private Sums baseline;

  /**
   * The trials since the average began to look changed. With noise too large for one average, they
   * tell in time.
   */
  private Sums doubted;

  private @Nullable Template template;
  private int watched = -1;
  private int refused;
  private boolean calm = true;
  private boolean judged;
  private double time;

  Evoked(String label, List<Channel> channels, EpochGrid grid, AverageSettings settings) {
    this.label = label;
    this.channels = channels;
    this.grid = grid;
    this.settings = settings;
    blockSize = (settings.trials() + BLOCKS - 1) / BLOCKS;
    usualPowers = new double[channels.size()][USUAL_TRIALS];
    usualCounts = new int[channels.size()];
    lastClean = new double[channels.size()];
    open = blank();
    baseline = blank();
    doubted = blank();
  }

  private Sums blank() {
    return new Sums(channels.size(), grid);
  }

  /** Takes a trial, with an empty row for each faulty channel; returns whether it counted. */
  boolean add(double onset, double[][] trial, AlertBoard board) {
    board.review(subject -> isOfAnAverage(subject) && subject.label().equals(label), onset);
    int[] clean =
        IntStream.range(0, trial.length)
            .filter(c -> trial[c].length > 0 && isUsual(c, trial[c], onset))
            .toArray();
    if (clean.length == 0
        || clean[0] >= grid.peakChannels()
        || (template != null && Arrays.binarySearch(clean, watched) < 0)) {
      if (++refused >= BLIND_TRIALS && onset - time >= BLIND_SECONDS && judged) {
        board.report(
            Observation.AVERAGE_STILL.of(
                blind(), onset, label, channels.get(watched).name(), onset - time));
      }
      return false;
    }
    refused = 0;
    board.report(Observation.AVERAGE_MOVING.of(blind(), onset, label));
    Arrays.stream(clean).forEach(c -> open.add(c, trial[c]));
    if (template != null) {
      double match = template.match(trial[watched], 0);
      Arrays.setAll(open.matches, power -> open.matches[power] + Math.pow(match, power));
    }
    time = onset;
    if (++open.trials == blockSize) {
      blocks.add(open);
      open = blank();
      if (blocks.size() > BLOCKS) {
        retire(blocks.remove());
      }
      judge(board);
    }
    return true;
  }

  static boolean isOfAnAverage(Subject subject) {
    return switch (subject.kind()) {
      case EVOKED_AMPLITUDE, EVOKED_LATENCY -> true;
      case MOSTLY_MASKED -> !subject.label().isEmpty();
      default -> false;
    };
  }

  /** How much it is worth keeping among too many labels. One that is watched is never dropped. */
  double worth(double now) {
    return judged
        ? Double.POSITIVE_INFINITY
        : LabelSlots.worth(blocks.size() * blockSize + open.trials, now - time);
  }

  private Subject blind() {
    return new Subject(AlertKind.MOSTLY_MASKED, -1, label, "");
  }

  private boolean isUsual(int channel, double[] wave, double onset) {
    double power = EpochGrid.meanSquare(wave, 0, wave.length);
    usualCounts[channel] = onset > lastClean[channel] + RELEARN_SECONDS ? 0 : usualCounts[channel];
    int count = Math.min(usualCounts[channel], USUAL_TRIALS);
    if (count >= 3 && power > OUTLIER * Quantiles.median(usualPowers[channel].clone(), count)) {
      return false;
    }
    usualPowers[channel][usualCounts[channel]++ % USUAL_TRIALS] = power;
    lastClean[channel] = onset;
    return true;
  }

  private void retire(Sums block) {
    if (calm && baseline.trials < FULL_BASELINE * blockSize) {
      baseline.add(block);
      if (baseline.trials >= FIRST_BASELINE * blockSize) {
        watched = watched < 0 ? baseline.clearest() : watched;
        template = baseline.counts[watched] < 2 ? null : new Template(baseline, watched, grid);
      }
    }
  }

  private Sums running() {
    Sums all = blank();
    blocks.forEach(all::add);
    all.add(open);
    return all;
  }

  private void judge(AlertBoard board) {
    Template usual = template;
    double freedom = blocks.stream().mapToDouble(block -> Math.max(0, block.matches[0] - 1)).sum();
    if (usual == null || settings.peak() == null || freedom < 20) {
      return;
    }
    // The scatter within blocks, which a change between them does not swell.
    double squares =
        blocks.stream()
            .map(block -> block.matches)
            .filter(sums -> sums[0] > 0)
            .mapToDouble(sums -> sums[2] - sums[1] * sums[1] / sums[0])
            .sum();
    double scatter = Math.sqrt(squares / freedom);
    // Once watched, a response stays so: more noise must not look like no baseline.
    judged |= usual.size > CLEAR * scatter / Math.sqrt(usual.peak.trials());
    if (judged && usual.size > 0) {
      boolean wasCalm = calm;
      double noise = scatter / usual.size;
      judge(usual, running(), noise, true, board);
      if (calm || wasCalm || doubted.trials >= FULL_BASELINE * blockSize) {
        doubted = blank();
      }
      if (!calm) {
        doubted.add(blocks.getLast());
      }
      if (doubted.trials > BLOCKS * blockSize) {
        judge(usual, doubted, noise, false, board);
      }
    }
  }

  /**
   * {@code noise} is that of one trial, as a share of the baseline. Only the running average clears
   * an alert.
   */
  private void judge(Template usual, Sums now, double noise, boolean isRunning, AlertBoard board) {
    double error = noise * Math.sqrt(1.0 / now.counts[watched] + 1.0 / usual.peak.trials());
    double[] wave = now.mean(watched);
    double least = board.switches.rulesAt(time).get(Limit.EVOKED_SHARE);
    double latest =
        board.switches.rulesAt(time).get(Limit.EVOKED_DELAY) * Math.abs(usual.peak.latency());
    double reach = Math.max((grid.peakTo() - grid.peakFrom()) / 2.0, 2 * latest * grid.sfreq());
    int shift = usual.bestShift(wave, (int) Math.min(grid.length(), reach));
    double share = usual.match(wave, shift) / usual.size;
    double delay = shift / grid.sfreq();
    // With no delay, the match at this shift would be less than that at none by this much.
    double unlike = 1 - usual.likeness(shift);
    boolean present = share > least && share > SURE * error;
    String channel = channels.get(watched).name();
    Unit unit = Unit.readable(channels.get(watched).unit());
    double size = Math.abs(usual.peak.amplitude()) / unit.factor();
    Object[] amplitude = {
      label, size, Math.max(0, share) * size, unit.base(), now.counts[watched], channel
    };
    double peak = usual.peak.latency();
    Object[] latency = {label, 1000 * peak, 1000 * (peak + delay), now.counts[watched], channel};
    Subject smaller = new Subject(AlertKind.EVOKED_AMPLITUDE, -1, label, "");
    Subject later = new Subject(AlertKind.EVOKED_LATENCY, -1, label, "");
    if (share <= least && 1 - share > SURE * error) {
      board.report(Observation.AVERAGE_SMALLER.of(smaller, time, amplitude));
    } else if (isRunning && share > (1 + least) / 2 && present) {
      board.report(Observation.AVERAGE_BACK.of(smaller, time, amplitude));
    }
    double lead = share - usual.match(wave, 0) / usual.size + unlike;
    if (present && delay >= latest && lead > SURE * error * Math.sqrt(2 * unlike)) {
      board.report(Observation.AVERAGE_LATER.of(later, time, latency));
    } else if (isRunning && present && delay < latest / 2) {
      board.report(Observation.AVERAGE_ON_TIME.of(later, time, latency));
    }
    calm =
        isRunning
            && share > (1 + least) / 2
            && Math.abs(delay) < latest / 2
            && !board.isActive(smaller)
            && !board.isActive(later);
  }

  /** Of the first so many channels. */
  Average average(int width) {
    Sums now = running();
    int shown = template != null ? watched : now.clearest();
    return new Average(
        label,
        time,
        channels.subList(0, width),
        grid.time(0),
        grid.sfreq(),
        IntStream.range(0, width).mapToObj(now::mean).toArray(double[][]::new),
        shown,
        now.peak(shown, template == null ? 0 : Math.signum(template.peak.amplitude())),
        template == null ? null : template.peak,
        judged);
  }

  void transfer(StateTransfer state) {
    state.items(blocks, this::blank, block -> block.transfer(state));
    open = open.transfer(state);
    baseline = baseline.transfer(state);
    doubted = doubted.transfer(state);
    Arrays.stream(usualPowers).forEach(state::fill);
    state.fill(usualCounts);
    state.fill(lastClean);
    watched = state.integer(watched);
    refused = state.integer(refused);
    template = state.flag(template != null) ? new Template(baseline, watched, grid) : null;
    calm = state.flag(calm);
    judged = state.flag(judged);
    time = state.real(time);
  }
}
