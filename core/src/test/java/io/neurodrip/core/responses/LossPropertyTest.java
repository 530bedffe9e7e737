package io.neurodrip.core.responses;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.core.alerts.Alert;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.dictionary.Era;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Simulated losses among noise, dead leads, late and missing stimuli, overlapping and crowding
 * labels, acknowledgements, retakes and restores.
 */
class LossPropertyTest {
  private static final int SECONDS = 330;
  private static final int SFREQ = 128;

  @Test
  void everyLossIsFollowedByAnAlertThatSounds() {
    check(0, 25);
  }

  @Test
  @Tag("long")
  void thatHoldsOverManyDraws() {
    // A thousand take five minutes.
    check(25, Boolean.getBoolean("thorough") ? 1025 : 225);
  }

  private static void check(int from, int to) {
    List<Draw> draws = IntStream.range(from, to).parallel().mapToObj(Draw::new).toList();
    assertThat(draws.stream().flatMap(draw -> draw.failures.stream())).isEmpty();
    assertThat(draws.stream().mapToInt(draw -> draw.losses).sum())
        .as("losses of watched labels")
        .isGreaterThan(draws.size() / 2);
    assertThat(draws.stream().mapToInt(draw -> draw.parts).sum()).as("parts").isPositive();
    System.out.printf(
        "%d draws: %d losses of watched labels, %d parts%n",
        draws.size(),
        draws.stream().mapToInt(draw -> draw.losses).sum(),
        draws.stream().mapToInt(draw -> draw.parts).sum());
  }

  /** One recording, and what was wrong with its alerts. */
  private static final class Draw {
    final List<String> failures = new ArrayList<>();
    int losses;
    int parts;
    private final int seed;
    private final Random random;
    private final Map<String, Double> lostAt = new TreeMap<>();
    private final List<Activation> activations = new ArrayList<>();
    private final List<String> troubles = new ArrayList<>();
    private double retakeAt = Double.POSITIVE_INFINITY;

    Draw(int seed) {
      this.seed = seed;
      random = new Random(new SplittableRandom(seed).nextLong());
      int channels = 2 + random.nextInt(3);
      Scene scene = new Scene(channels, SFREQ, SECONDS, 8, random);
      List<String> labels = List.of("a", "b").subList(0, 1 + random.nextInt(2));
      double interval = random.nextDouble(0.35, 1.2) / labels.size();
      scene.stimulated(0.6 * interval, 1.4 * interval, labels.toArray(String[]::new));
      labels.forEach(label -> plant(scene, label, labels.indexOf(label), channels));
      for (int trouble = random.nextInt(4); trouble > 0; trouble--) {
        disturb(scene, channels);
      }
      retakeAt = random.nextInt(6) == 0 ? random.nextDouble(20, 200) : retakeAt;
      double acknowledging = random.nextBoolean() ? random.nextDouble(0.5) : 0;
      Monitor seen =
          scene.played(
              AverageSettings.DEFAULTS, () -> SFREQ / 2, monitor -> act(monitor, acknowledging));
      lostAt.forEach((label, time) -> checkLoss(seen, scene, label, time));
      checkParts(seen);
    }

    /** A response and an atom that follows it. It may come later for a while before it is lost. */
    private void plant(Scene scene, String label, int atom, int channels) {
      double lost = random.nextDouble(110, 170);
      double shifted = random.nextInt(3) == 0 ? lost - random.nextDouble(40) : lost;
      double size = random.nextDouble(1.3, 3);
      lostAt.put(label, lost);
      scene.planted(
          label,
          c -> size * Scene.bell(c, atom * (channels - 1), 1.5),
          (onset, t) -> onset >= lost ? 0 : Scene.wave(onset < shifted ? t : t - 0.05));
      scene.stimuli.stream()
          .filter(
              one -> one.label().equals(label) && one.onset() < lost && random.nextDouble() < 0.9)
          .forEach(
              one ->
                  activations.add(
                      new Activation(
                          one.onset() + 0.15 + 0.02 * (1 + atom) * random.nextGaussian(),
                          atom,
                          1)));
    }

    private void disturb(Scene scene, int channels) {
      double from = random.nextDouble(70, 180);
      double to = Math.min(SECONDS, from + random.nextDouble(5, 150));
      double size = Math.pow(10, random.nextDouble(0.7, 2.5));
      double share = random.nextDouble(0.3, 0.95);
      int kind = random.nextInt(9);
      troubles.add(
          AlertBoard.say(
              "trouble %d of size %.0f, share %.2f, from %.0f to %.0f s",
              kind, size, share, from, to));
      switch (kind) {
        case 0 -> scene.disturbed(from, to, t -> size * Math.sin(2 * Math.PI * 50 * t));
        case 1 -> scene.disturbed(from, to, t -> size * random.nextGaussian());
        case 2 ->
            scene.disturbed(from, to, t -> t / 7 % 1 < share ? 300 * random.nextGaussian() : 0);
        case 3 ->
            scene.damaged(random.nextInt(channels), from, to, any -> share < 0.6 ? 0 : Double.NaN);
        case 4 ->
            IntStream.range(0, channels)
                .forEach(
                    c ->
                        scene.damaged(
                            c,
                            from,
                            to,
                            any -> share < 0.6 ? 0.1 * any.nextGaussian() : Double.NaN));
        case 5 -> {
          double late = random.nextDouble(15);
          scene.lateness = onset -> onset > from && onset < to ? late + 2 * (onset % 1) : 0;
        }
        case 6 ->
            scene.stimuli.removeIf(
                one -> one.onset() > from && one.onset() < to && random.nextDouble() < share / 2);
        case 7 ->
            scene.stimuli.removeIf(
                one -> one.onset() > from && one.onset() < Math.min(to, from + 40));
        default ->
            random
                .doubles(100, 0, to)
                .forEach(onset -> scene.stimuli.add(new Stimulus(onset, "marker " + onset)));
      }
    }

    private void act(Monitor monitor, double acknowledging) {
      if (monitor.received() == 0) {
        monitor.atoms.add(new Era(0, new Legend("d", List.of("first", "second"), List.of())));
        activations.stream()
            .sorted(Comparator.comparingDouble(Activation::onset))
            .forEach(monitor.atoms::add);
      }
      if (monitor.received() <= retakeAt && monitor.received() + 0.5 > retakeAt) {
        monitor.retake();
      }
      if (random.nextDouble() < acknowledging) {
        monitor.board.acknowledge("", monitor.received());
      }
      if (random.nextInt(100) == 0) {
        monitor.restart();
      }
    }

    private void checkLoss(Monitor seen, Scene scene, String label, double lost) {
      double[] later =
          scene.stimuli.stream()
              .filter(one -> one.label().equals(label) && one.onset() >= lost)
              .mapToDouble(Stimulus::onset)
              .sorted()
              .toArray();
      double deadline = Math.max(lost + 60, later.length < 60 ? SECONDS : later[59]);
      boolean wasWatched =
          seen.trials.stream()
              .filter(one -> one.stimulus().label().equals(label) && one.stimulus().onset() < lost)
              .reduce((older, newer) -> newer)
              .filter(one -> one.standing().watched())
              .isPresent();
      boolean hadNoSignal =
          Stream.of("no-signal/gap", "bad-channel")
              .anyMatch(
                  key ->
                      seen.posted.stream()
                          .filter(
                              one ->
                                  one.received() <= lost && one.alert().subject().key().equals(key))
                          .reduce((older, newer) -> newer)
                          .filter(one -> one.alert().active())
                          .isPresent());
      // A new baseline ends the watch on purpose.
      if (!wasWatched || hadNoSignal || (retakeAt > lost - 50 && retakeAt < deadline)) {
        return;
      }
      losses++;
      Set<String> telling =
          new HashSet<>(
              Set.of(
                  "response-lost/" + label,
                  "not-watched/" + label,
                  "no-stimuli/" + label,
                  "no-signal/gap",
                  "bad-channel"));
      seen.posted.stream()
          .filter(one -> one.received() <= deadline)
          .map(Monitor.Posted::alert)
          .filter(alert -> telling.contains(alert.subject().key()))
          .map(Alert::partOf)
          .toList()
          .forEach(telling::add);
      if (seen.posted.stream()
          .noneMatch(
              one ->
                  one.change() == AlertBoard.Change.RAISED
                      && one.alert().partOf().isEmpty()
                      && telling.contains(one.alert().subject().key())
                      && one.received() > lost
                      && one.received() <= deadline)) {
        fail(
            AlertBoard.say(
                "the loss of %s at %.0f s was silent until %.0f s", label, lost, deadline),
            seen);
      }
    }

    private void checkParts(Monitor seen) {
      Map<String, Alert> latest = new HashMap<>();
      for (Monitor.Posted one : seen.posted) {
        Alert alert = one.alert();
        if (one.change() == AlertBoard.Change.RAISED && !alert.partOf().isEmpty()) {
          parts++;
          Alert whole = latest.get(alert.partOf());
          if (whole == null
              || whole.acknowledged()
              || alert.priority().compareTo(whole.priority()) < 0) {
            fail(alert + " came under " + whole, seen);
          }
        }
        latest.put(alert.subject().key(), alert);
      }
    }

    private void fail(String what, Monitor seen) {
      failures.add(
          "seed "
              + seed
              + ": "
              + what
              + "; "
              + troubles
              + "; "
              + seen.posted.stream()
                  .map(
                      one ->
                          AlertBoard.say(
                              "%.0f %s %s %s",
                              one.received(),
                              one.change(),
                              one.alert().subject().key(),
                              one.alert().partOf()))
                  .toList()
              + "\n");
    }
  }
}
