package io.neurodrip.core.simulation;

import io.neurodrip.core.conditioning.Filters;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * A simulated operation on the spine. The nerves of four limbs are stimulated in turn, and each
 * answers at the limb, the neck and the cortex. Every so often a train of pulses to the head makes
 * a muscle of each limb twitch. Values are in µV.
 */
@API(status = API.Status.INTERNAL)
public final class Spine {
  public static final double RATE = 2500;
  public static final List<String> LIMBS =
      List.of("left median", "right median", "left tibial", "right tibial");
  public static final String MOTOR = "motor";

  /** The limbs' nerves, the neck, the head, and the limbs' muscles. */
  private static final List<String> NAMES =
      List.of(
          "EP1", "EP2", "PF1", "PF2", "Cv5", "CP3", "CP4", "CPz", "Fpz", "APB1", "APB2", "AH1",
          "AH2");

  private static final int NECK = 4;
  private static final int HEAD = 5;
  private static final int VERTEX = 7;
  private static final int MUSCLES = 9;

  /** Between two stimuli, so that each limb has 2.7 a second. */
  private static final double TURN_SECONDS = 0.0927;

  /** The nerves rest for this long around a train to the head. */
  private static final double REST_SECONDS = 0.3;

  private static final double LONGEST_SECONDS = 0.09;
  private static final double NOISE = 4;
  private static final double BACKGROUND = 15;
  private static final double BACKGROUND_HZ = 3;

  /** What can happen. */
  public enum Kind {
    /** Nothing of a limb gets past the cord, in either direction. */
    CORD_INJURY,
    /** A limb's stimuli are marked, and do not reach it. */
    DEAD_STIMULATOR,
    /** A limb's cortical response comes a tenth later. */
    CORTICAL_DELAY,
    /** All cortical responses fall to 35%. */
    DEEPENING,
    /** Loud noise on all channels. */
    CAUTERY
  }

  /** {@code limb} is empty for what befalls no single one. Times are in seconds. */
  public record Incident(Kind kind, String limb, double onset, double duration) {}

  private final SplittableRandom random;
  private final List<Incident> incidents;
  private final double motorSeconds;
  private final double drift;
  private final double phase;
  private final int channels;
  private final Filters filter;
  private final double[] slow = new double[MUSCLES - HEAD + 1];
  private long next;

  /**
   * @param motorSeconds between two trains to the head; with 0 there are none, and no muscles
   * @param drift the share by which all responses wander up and down within two hours
   */
  public Spine(long seed, List<Incident> incidents, double motorSeconds, double drift) {
    random = new SplittableRandom(seed);
    this.incidents = incidents;
    this.motorSeconds = motorSeconds;
    this.drift = drift;
    phase = random.nextDouble(2 * Math.PI);
    channels = motorSeconds > 0 ? NAMES.size() : MUSCLES;
    filter = new Filters(RATE, new Band(30, 1000), Mains.NONE, channels);
  }

  public Layout layout() {
    return new Layout(
        RATE,
        IntStream.range(0, channels)
            .mapToObj(
                c ->
                    new Channel(
                        NAMES.get(c), c < MUSCLES ? ChannelType.EEG : ChannelType.EMG, "uV"))
            .toList());
  }

  /** Those from one time up to another, in order. */
  public List<Stimulus> stimuli(double from, double to) {
    List<Stimulus> all = new ArrayList<>();
    for (long turn = Math.max(10, (long) (from / TURN_SECONDS));
        (double) turn * TURN_SECONDS < to;
        turn++) {
      double onset = Math.rint((double) turn * TURN_SECONDS * RATE) / RATE;
      boolean rests =
          motorSeconds > 0
              && onset > motorSeconds / 2
              && Math.abs(Math.IEEEremainder(onset, motorSeconds)) < REST_SECONDS;
      if (!rests) {
        all.add(new Stimulus(onset, LIMBS.get((int) (turn % LIMBS.size()))));
      }
    }
    for (double train = Math.max(1, Math.floor(from / motorSeconds));
        motorSeconds > 0 && train * motorSeconds < to;
        train++) {
      all.add(new Stimulus(train * motorSeconds, MOTOR));
    }
    return all.stream()
        .filter(one -> one.onset() >= from && one.onset() < to)
        .sorted(Comparator.comparingDouble(Stimulus::onset))
        .toList();
  }

  /** The next samples; they never end. */
  public Block read(int samples) {
    float[] values = new float[samples * channels];
    for (int at = 0; at < values.length; at++) {
      // The band holds about three quarters of white noise's power.
      values[at] = (float) (NOISE / 0.87 * random.nextGaussian());
    }
    filter.apply(values, channels, samples);
    Block block = new Block(next, Double.NaN, channels, values);
    double start = (double) next / RATE;
    double end = (double) (next + samples) / RATE;
    List<Incident> near =
        incidents.stream()
            .filter(one -> one.onset < end && one.onset + one.duration > start - LONGEST_SECONDS)
            .toList();
    addBackground(block, near);
    for (Stimulus stimulus : stimuli(start - LONGEST_SECONDS, end)) {
      if (stimulus.label().equals(MOTOR)) {
        addTwitches(block, stimulus.onset(), near);
      } else {
        addVolley(block, stimulus, near);
      }
    }
    next += samples;
    return block;
  }

  private static boolean holds(List<Incident> near, Kind kind, String limb, double time) {
    for (Incident one : near) {
      if (one.kind == kind
          && one.limb.equals(limb)
          && time >= one.onset
          && time < one.onset + one.duration) {
        return true;
      }
    }
    return false;
  }

  /** Half of the head's slow background is common to its channels. */
  private void addBackground(Block block, List<Incident> near) {
    double keep = StrictMath.exp(-2 * Math.PI * BACKGROUND_HZ / RATE);
    double fresh = BACKGROUND * Math.sqrt((1 - keep * keep) / 2);
    for (int t = 0; t < block.samples(); t++) {
      for (int s = 0; s < slow.length; s++) {
        slow[s] = keep * slow[s] + fresh * random.nextGaussian();
      }
      for (int c = HEAD; c < MUSCLES; c++) {
        block.values()[t * channels + c] += (float) (slow[c - HEAD] + slow[slow.length - 1]);
      }
      for (int c = holds(near, Kind.CAUTERY, "", (double) (next + t) / RATE) ? 0 : channels;
          c < channels;
          c++) {
        block.values()[t * channels + c] += (float) (300 * random.nextGaussian());
      }
    }
  }

  private void addVolley(Block block, Stimulus stimulus, List<Incident> near) {
    double onset = stimulus.onset();
    String name = stimulus.label();
    if (holds(near, Kind.DEAD_STIMULATOR, name, onset)) {
      return;
    }
    int limb = LIMBS.indexOf(name);
    double nerve = 1 + drift * StrictMath.sin(phase + 2 * Math.PI * onset / 7200);
    double neck = holds(near, Kind.CORD_INJURY, name, onset) ? 0 : nerve;
    double cortex = neck * (holds(near, Kind.DEEPENING, "", onset) ? 0.35 : 1);
    double slowed = holds(near, Kind.CORTICAL_DELAY, name, onset) ? 1.1 : 1;
    addPulse(block, onset, 120);
    addWave(block, limb, onset + 0.009, 0.0008, -4 * nerve);
    addWave(block, limb, onset + 0.0115, 0.001, 2 * nerve);
    if (limb < 2) {
      addWave(block, NECK, onset + 0.013, 0.0012, -1.5 * neck);
      addWave(block, HEAD + 1 - limb, onset + 0.020 * slowed, 0.0018, -2 * cortex);
      addWave(block, HEAD + 1 - limb, onset + 0.025 * slowed, 0.0022, 1.5 * cortex);
    } else {
      addWave(block, NECK, onset + 0.031, 0.002, -0.5 * neck);
      addWave(block, VERTEX, onset + 0.039 * slowed, 0.003, 1.3 * cortex);
      addWave(block, VERTEX, onset + 0.048 * slowed, 0.0035, -cortex);
    }
  }

  /** Five pulses, 3 ms apart, and then a potential whose size varies much from train to train. */
  private void addTwitches(Block block, double onset, List<Incident> near) {
    for (int pulse = 0; pulse < 5; pulse++) {
      addPulse(block, onset + 0.003 * pulse, 1500);
    }
    SplittableRandom sizes = new SplittableRandom(Double.doubleToLongBits(onset + phase));
    for (int limb = 0; limb < LIMBS.size(); limb++) {
      double size = (limb < 2 ? 700 : 300) * StrictMath.exp(0.3 * sizes.nextGaussian());
      double peak = onset + (limb < 2 ? 0.028 : 0.049);
      if (!holds(near, Kind.CORD_INJURY, LIMBS.get(limb), onset)) {
        addWave(block, MUSCLES + limb, peak, 0.002, -size);
        addWave(block, MUSCLES + limb, peak + 0.006, 0.003, 0.7 * size);
      }
    }
  }

  /** An artifact of 0.8 ms on all channels. */
  private void addPulse(Block block, double onset, double microvolts) {
    long first = Math.round(onset * RATE) - next;
    for (long at = Math.max(0, first) * channels;
        at < Math.min(block.samples(), first + 2) * channels;
        at++) {
      block.values()[(int) at] += (float) microvolts;
    }
  }

  private void addWave(Block block, int channel, double peak, double sigma, double microvolts) {
    long last = Math.min(block.samples() - 1, (long) ((peak + 4 * sigma) * RATE) - next);
    for (long t = Math.max(0, (long) ((peak - 4 * sigma) * RATE) - next); t <= last; t++) {
      double apart = ((double) (next + t) / RATE - peak) / sigma;
      block.values()[(int) t * channels + channel] +=
          (float) (microvolts * StrictMath.exp(-apart * apart / 2));
    }
  }
}
