package io.neurodrip.core.simulation;

import io.neurodrip.core.conditioning.Filters;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import java.util.List;
import java.util.Random;
import org.apiguardian.api.API;

/**
 * Eight channels of a simulated patient under general anaesthesia: slow waves and a frontal alpha
 * rhythm, with incidents at given times.
 */
@API(status = API.Status.INTERNAL)
public final class Surgery {
  public static final double RATE = 128;
  private static final List<String> NAMES = List.of("F3", "F4", "C3", "C4", "T7", "T8", "P3", "P4");

  /** What can happen. */
  public enum Kind {
    /** Bursts of loud noise. */
    CAUTERY,
    /** The inputs are shorted. */
    SELF_TEST,
    /** Fast activity falls to a quarter on the left, and slow waves grow. */
    LEFT_ISCHAEMIA,
    /** Fast activity falls to a quarter everywhere. */
    DEEPENING,
    /** A large rhythm on the right, which slows from 6 to 3 Hz. */
    RIGHT_SEIZURE,
    /** Stretches of 4 s with almost no activity, every 10 s. */
    BURST_SUPPRESSION,
    /** Bursts of muscle with slow waves, 1.4 times a second. */
    CHEWING
  }

  /** Times are in seconds. */
  public record Incident(Kind kind, double onset, double duration) {}

  private final Random random;
  private final List<Incident> incidents;
  private final Filters slowFilter =
      new Filters(RATE, new Band(0.6, 2.5), Mains.NONE, NAMES.size());
  private final Filters alphaFilter = new Filters(RATE, new Band(9, 12), Mains.NONE, NAMES.size());
  private final float[] slow = new float[NAMES.size()];
  private final float[] alpha = new float[NAMES.size()];
  private long next;

  public Surgery(long seed, List<Incident> incidents) {
    random = new Random(seed);
    this.incidents = incidents;
  }

  public Layout layout() {
    return new Layout(
        RATE, NAMES.stream().map(name -> new Channel(name, ChannelType.EEG, "uV")).toList());
  }

  /** The next samples; they never end. */
  public Block read(int samples) {
    long first = next;
    float[] values = new float[samples * NAMES.size()];
    List<Incident> near =
        incidents.stream()
            .filter(one -> one.onset * RATE < (double) (first + samples))
            .filter(one -> (one.onset + one.duration) * RATE > (double) first)
            .toList();
    for (int at = 0; at < values.length; at += NAMES.size()) {
      double time = (double) next++ / RATE;
      draw(slow, slowFilter);
      draw(alpha, alphaFilter);
      Incident now =
          near.stream()
              .filter(one -> time >= one.onset && time < one.onset + one.duration)
              .findFirst()
              .orElse(null);
      for (int c = 0; c < NAMES.size(); c++) {
        double waves = 70.0 * slow[c];
        double fast = (45.0 - 2 * c) * alpha[c];
        double noise = random.nextGaussian();
        double value =
            now == null
                ? waves + fast + noise
                : during(now, time - now.onset, c % 2 == 0, waves, fast, noise);
        values[at + c] = (float) value;
      }
    }
    return new Block(first, Double.NaN, NAMES.size(), values);
  }

  private void draw(float[] frame, Filters filter) {
    double shared = random.nextGaussian();
    for (int c = 0; c < frame.length; c++) {
      frame[c] = (float) (0.6 * shared + 0.8 * random.nextGaussian());
    }
    filter.apply(frame);
  }

  private static double during(
      Incident incident, double time, boolean isLeft, double waves, double fast, double noise) {
    double usual = waves + fast + noise;
    return switch (incident.kind) {
      case CAUTERY -> usual + (time % 9 < 7 ? 300 * noise : 0);
      case SELF_TEST -> 0.2 * noise;
      case LEFT_ISCHAEMIA -> isLeft ? 1.3 * waves + fast / 4 + noise : usual;
      case DEEPENING -> waves + fast / 4 + noise;
      case RIGHT_SEIZURE -> {
        double phase = 2 * Math.PI * time * (6 - 1.5 * time / incident.duration);
        yield usual + (isLeft ? 0 : 90 * Math.sin(phase) + 30 * Math.sin(2 * phase));
      }
      case BURST_SUPPRESSION -> time % 10 < 4 ? 0.06 * (waves + fast) + 0.3 * noise : usual;
      case CHEWING -> {
        double bite = Math.sin(2 * Math.PI * 1.4 * time);
        yield usual + 60 * bite + 80 * Math.max(0, bite) * noise;
      }
    };
  }
}
