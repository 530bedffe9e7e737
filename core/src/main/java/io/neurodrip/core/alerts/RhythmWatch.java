package io.neurodrip.core.alerts;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.vitals.Recent;
import io.neurodrip.core.vitals.Spectra;
import io.neurodrip.core.vitals.Spectrum;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * Reports {@code rhythmic-activity}, a possible seizure: one rhythm rules a channel, at well over
 * the channel's usual size, in 8 seconds out of 10.
 *
 * <p>Cautery and chewing are broad, with much power over 30 Hz. Movement and blinks are slower than
 * 2 Hz. The alpha rhythm of an anaesthetic or of closed eyes never slows to under 7 Hz, and is
 * never huge.
 */
@API(status = API.Status.INTERNAL)
public final class RhythmWatch {
  private static final Subject SUBJECT = Subject.of(AlertKind.RHYTHMIC_ACTIVITY);

  private static final double LOWEST_HZ = 2;
  private static final double HIGHEST_HZ = 20;
  private static final double ALPHA_HZ = 7;

  /** The least share of the power from 1 to 30 Hz in the peak and its first overtone. */
  private static final double PURITY = 0.4;

  /** The most power over 30 Hz, as a share of the peak's. */
  private static final double MAX_BROAD = 0.3;

  /** A faster rhythm is no alpha rhythm over this many µV, and twice the usual factor. */
  private static final double HUGE = 50;

  /** With more channels than this, a seizure shows at more than one electrode. */
  private static final int SPARSE = 8;

  private static final int SEVERAL = 3;

  private static final int SECONDS = 10;
  private static final int RHYTHMIC_SECONDS = 8;
  private static final int ABNORMAL_SECONDS = 3;
  private static final int MIN_BASELINE_SECONDS = 20;
  private static final int BASELINE_SECONDS = 120;

  /** A pause that is shorter is part of the same episode. */
  private static final double QUIET_SECONDS = 60;

  private final List<Channel> channels;
  private final AlertBoard board;

  /**
   * Per channel: the sizes of its ordinary seconds, and the frequencies of the last, if rhythmic.
   */
  private final Recent[] usual;

  private final Recent[] rhythms;

  /** Per channel, 1 for each of the last seconds that had a rhythm unlike the alpha rhythm. */
  private final Recent[] abnormal;

  /**
   * 1 for each of the last seconds in which several channels had such a rhythm, whichever they
   * were.
   */
  private final Recent spread = new Recent(SECONDS);

  private double retakeAt = Double.POSITIVE_INFINITY;
  private double judged;
  private double seen = Double.NEGATIVE_INFINITY;

  public RhythmWatch(List<Channel> channels, AlertBoard board) {
    this.channels = channels;
    this.board = board;
    usual = Recent.each(channels.size(), BASELINE_SECONDS);
    rhythms = Recent.each(channels.size(), SECONDS);
    abnormal = Recent.each(channels.size(), SECONDS);
  }

  /** The size that is compared with a channel's usual one, in µV. */
  public static double size(Spectrum spectrum) {
    return spectrum.amplitude(LOWEST_HZ, HIGHEST_HZ);
  }

  /** The frequency of the rhythm that rules a spectrum, or NaN if none does. */
  public static double frequency(Spectrum spectrum) {
    double hz = 1;
    double most = peak(spectrum, hz);
    for (double other = hz; other <= HIGHEST_HZ; other += Spectrum.STEP_HZ) {
      double power = peak(spectrum, other);
      if (power > most) {
        most = power;
        hz = other;
      }
    }
    double overtone = 0;
    for (int step = -1; step <= 1; step++) {
      overtone = Math.max(overtone, peak(spectrum, 2 * hz + step * Spectrum.STEP_HZ));
    }
    return hz >= LOWEST_HZ
            && most + overtone > PURITY * spectrum.power(1, 30)
            && spectrum.power(30, 45) < MAX_BROAD * most
        ? hz
        : Double.NaN;
  }

  /** A Hann window spreads a pure tone over three bins. */
  private static double peak(Spectrum spectrum, double hz) {
    return spectrum.power(hz - Spectrum.STEP_HZ, hz + 2 * Spectrum.STEP_HZ);
  }

  /** Starts a new baseline at a time. */
  public void retake(double time) {
    retakeAt = time;
  }

  public void add(Spectra spectra) {
    double time = spectra.time();
    if (time > retakeAt) {
      retakeAt = Double.POSITIVE_INFINITY;
      seen = Double.NEGATIVE_INFINITY;
      Stream.of(usual, rhythms).flatMap(Arrays::stream).forEach(Recent::clear);
      board.report(Observation.NEW_BASELINE.of(SUBJECT, time));
    } else if (time > judged + 1) {
      Arrays.stream(rhythms).forEach(Recent::clear);
    }
    judged = time;
    int count = 0;
    for (int c = 0; c < usual.length; c++) {
      count += judge(c, spectra.bridged().get(c), spectra.sound().get(c).isKnown()) ? 1 : 0;
    }
    spread.add(count >= SEVERAL ? 1 : Double.NaN);
    // A seizure moves over the head, and muscle hides it here and there.
    int least = spread.known().length >= RHYTHMIC_SECONDS ? SECONDS / 2 : RHYTHMIC_SECONDS;
    int[] involved =
        IntStream.range(0, usual.length)
            .filter(c -> rhythms[c].known().length >= least)
            .filter(c -> abnormal[c].known().length >= ABNORMAL_SECONDS)
            .toArray();
    if (involved.length > 0 && !isOneElectrode(involved)) {
      seen = time;
      report(time, involved);
    } else if (time >= seen + QUIET_SECONDS) {
      board.report(Observation.NOT_RHYTHMIC.of(SUBJECT, time, QUIET_SECONDS));
    }
  }

  /** Returns whether the channel has a rhythm that is unlike the alpha rhythm. */
  private boolean judge(int c, Spectrum spectrum, boolean isSound) {
    double size = size(spectrum);
    double hz = frequency(spectrum);
    double least =
        Double.isNaN(hz)
            ? Double.NaN
            : board.switches.newestRules().get(Limit.RHYTHM_FACTOR)
                * usual[c].median(MIN_BASELINE_SECONDS);
    boolean isAbnormal = size > (hz < ALPHA_HZ ? least : Math.max(HUGE, 2 * least));
    rhythms[c].add(size > least ? hz : Double.NaN);
    abnormal[c].add(isAbnormal ? 1 : Double.NaN);
    // An alpha rhythm that has come to stay must become the usual.
    if (isSound && !isAbnormal && judged > seen + SECONDS) {
      usual[c].add(size);
    }
    return isAbnormal;
  }

  /**
   * Whether a bad electrode could explain a rhythm: it shows in its own channel, or in its bipolar
   * ones.
   */
  private boolean isOneElectrode(int[] involved) {
    List<List<String>> electrodes =
        Arrays.stream(involved)
            .mapToObj(c -> List.of(ChannelChoice.undecorated(channels.get(c).name()).split("-", 3)))
            .toList();
    Stream<String> common =
        electrodes.get(0).stream()
            .filter(one -> electrodes.stream().allMatch(pair -> pair.contains(one)));
    return (involved.length == 1 && usual.length > 2)
        || (usual.length > SPARSE && common.anyMatch(one -> !isReference(one)));
  }

  /** One that most channels are measured against. */
  private boolean isReference(String electrode) {
    Stream<String> names = channels.stream().map(one -> ChannelChoice.undecorated(one.name()));
    return 3 * names.filter(name -> name.endsWith("-" + electrode)).count() > channels.size();
  }

  private void report(double time, int[] involved) {
    // It names those too to which the rhythm is spreading.
    List<String> names =
        IntStream.range(0, usual.length)
            .filter(c -> 2 * rhythms[c].known().length >= SECONDS)
            .mapToObj(c -> channels.get(c).name())
            .toList();
    double hz =
        Recent.median(Arrays.stream(involved).mapToDouble(c -> rhythms[c].median(1)).toArray(), 1);
    board.report(
        Observation.RHYTHMIC
            .of(SUBJECT, time, hz, RHYTHMIC_SECONDS, BadInputException.some(names))
            .on(names));
  }

  /** Whether it has a baseline to compare with. */
  public boolean isWatching() {
    return board.switches.newestRules().isOn(SUBJECT.kind())
        && Arrays.stream(usual).anyMatch(sizes -> sizes.known().length >= MIN_BASELINE_SECONDS);
  }

  public void transfer(StateTransfer state) {
    retakeAt = state.real(retakeAt);
    spread.transfer(state);
    Stream.of(usual, rhythms, abnormal)
        .flatMap(Arrays::stream)
        .forEach(recent -> recent.transfer(state));
    judged = state.real(judged);
    seen = state.real(seen);
  }
}
