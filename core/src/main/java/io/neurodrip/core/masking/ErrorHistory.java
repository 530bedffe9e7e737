package io.neurodrip.core.masking;

import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import org.apiguardian.api.API;

/**
 * The errors of recent patches, and the outlier threshold that follows from them.
 *
 * <p>Moderate outliers join the history, so a lasting change of level becomes the norm within a
 * minute. Violent ones do not, so electrocautery never does. An error is a mean square per value.
 */
public final class ErrorHistory {
  /** Five times the usual amplitude: always an outlier, and kept out of the history. */
  public static final double VIOLENT = 25;

  /** With many channels errors barely vary, and any method would flag what is merely different. */
  private static final double MIN_RATIO = 2;

  /** A whitened dictionary leaves the background unexplained, whose level comes and goes. */
  private static final double MIN_WHITENED_RATIO = 6;

  private static final double MEMORY_SECONDS = 120;
  private static final double REFRESH_SECONDS = 2;

  /** After this long without a break, violent errors are a new gain, not an artifact. */
  private static final double PATIENCE_SECONDS = 180;

  /**
   * A signal that stays this far under its first level shows that level to have been an artifact.
   */
  private static final double HUSHED = 0.01;

  /** Later on, a signal that fades is news about the patient, and must not become the norm. */
  private static final double PROBATION_SECONDS = 60;

  private final MaskMethod method;
  private final double level;
  private final double minRatio;
  private final int refresh;
  private final int patience;
  private final double[] logs;

  /** The same in ascending order. */
  private final double[] sorted;

  private long added;
  private final int probation;
  private int refused;
  private int hushed;
  private long judged;

  /** Whether the level was raised after a lasting disturbance, which may yet end. */
  private boolean raised;

  private double usual;
  private double threshold;

  /** The usual error at the start: a return to it, after a quiet spell, is never violent. */
  private double initial;

  /** Takes an error every {@code stepSeconds}. */
  public ErrorHistory(MaskMethod method, double level, double stepSeconds) {
    this(method, level, stepSeconds, false);
  }

  /** The same for the errors of a dictionary that may be whitened. */
  @API(status = API.Status.INTERNAL)
  public ErrorHistory(MaskMethod method, double level, double stepSeconds, boolean isWhitened) {
    minRatio = isWhitened ? MIN_WHITENED_RATIO : MIN_RATIO;
    this.method = method;
    this.level = level;
    refresh = (int) Math.ceil(REFRESH_SECONDS / stepSeconds);
    patience = (int) Math.ceil(PATIENCE_SECONDS / stepSeconds);
    probation = (int) Math.ceil(PROBATION_SECONDS / stepSeconds);
    logs = new double[Math.max(32, (int) (MEMORY_SECONDS / stepSeconds))];
    sorted = new double[logs.length];
  }

  /** Starts afresh from some positive errors that are taken to be ordinary. */
  public void seed(double[] errors) {
    raised = refused == patience;
    added = 0;
    refused = 0;
    hushed = 0;

    Arrays.stream(errors).forEach(this::remember);
    update();
    initial = usual;
  }

  public double threshold() {
    return threshold;
  }

  /** Whether the signal has left the level that it was seeded at, for good. */
  public boolean isOutdated() {
    return refused == patience || hushed == refresh;
  }

  /** Takes a patch's error, and the mean square of its signal. */
  public void add(double error, double power, boolean outlier) {
    double ratio = error / Math.max(usual, initial);
    if (!isOutdated()) {
      refused = ratio > VIOLENT && outlier ? refused + 1 : 0;
      hushed = (judged++ < probation || raised) && power < HUSHED * initial ? hushed + 1 : 0;
    }
    if (error > 0 && ratio <= VIOLENT) {
      remember(error);
      if (added % refresh == 0) {
        update();
      }
    }
  }

  private void remember(double error) {
    double log = StrictMath.log(error);
    int count = count();
    int slot = (int) (added++ % logs.length);
    int free = count < logs.length ? count : Arrays.binarySearch(sorted, logs[slot]);
    int found = Arrays.binarySearch(sorted, 0, count, log);
    int place = found < 0 ? -found - 1 : found;
    if (place > free) {
      System.arraycopy(sorted, free + 1, sorted, free, --place - free);
    } else {
      System.arraycopy(sorted, place, sorted, place + 1, free - place);
    }
    sorted[place] = log;
    logs[slot] = log;
  }

  private int count() {
    return (int) Math.min(added, logs.length);
  }

  private void update() {
    usual = StrictMath.exp(MaskMethod.quantile(sorted, count(), 0.5));
    double raw = StrictMath.exp(method.thresholdOfSorted(sorted, count(), level));
    threshold = Math.max(minRatio * usual, Math.min(VIOLENT * usual, raw));
  }

  public void transfer(StateTransfer state) {
    state.fill(logs);
    added = state.integer(added);
    System.arraycopy(logs, 0, sorted, 0, count());
    Arrays.sort(sorted, 0, count());
    refused = state.integer(refused);
    hushed = state.integer(hushed);
    judged = state.integer(judged);
    raised = state.flag(raised);

    usual = state.real(usual);
    threshold = state.real(threshold);
    initial = state.real(initial);
  }
}
