package io.neurodrip.core.decoding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SelectorTest {
  private final List<Selector.Selection> out = new ArrayList<>();
  private final Selector selector = new Selector(out::add);
  private double now;

  private void flash(String name, int choices, double evidence, String... options) {
    now += 0.2;
    Decoder.Decision decision =
        new Decoder.Decision(
            new Stimulus(now, "flash"), evidence, Double.isNaN(evidence) ? "" : "target", 0, 0);
    selector.add(
        now,
        new Flash(List.of(options), name, choices),
        new DecoderModel.Verdict(decision, new double[0], Double.isNaN(evidence) ? 0 : evidence),
        0.9,
        0.99);
  }

  @Test
  void theProbabilityIsBayesRuleOverAllOptionsAndAMaskedTrialAddsNothing() {
    flash("1", 4, 3, "a", "b");
    flash("1", 4, Double.NaN, "b", "d");
    flash("1", 4, 3, "a", "c");
    assertThat(out).isEmpty();
    flash("1", 4, 3, "a");
    flash("1", 4, 9, "b");
    assertThat(out)
        .singleElement()
        .satisfies(
            one -> {
              assertThat(List.of(one.choice(), one.flashes(), one.masked()))
                  .isEqualTo(List.of("a", 4, 1));
              assertThat(one.probability())
                  .isCloseTo(Math.exp(9) / (Math.exp(9) + 2 * Math.exp(3) + 1), within(1e-12));
            });
  }

  @Test
  void withNoCountOfTheOptionsItWaitsForThemToComeRound() {
    flash("", 0, 9, "a");
    flash("", 0, -9, "b");
    flash("", 0, 9, "a");
    assertThat(out).isEmpty();
    flash("", 0, -9, "b");
    assertThat(out).singleElement().extracting(Selector.Selection::choice).isEqualTo("a");
  }

  @Test
  void itCannotTellAfterAnotherNameAPauseOrThirtyRepetitions() {
    flash("1", 2, 1, "a");
    flash("2", 2, 1, "b");
    selector.advance(now + 4);
    IntStream.range(0, 70).forEach(i -> flash("3", 2, 0, i % 2 == 0 ? "a" : "b"));
    assertThat(out)
        .allMatch(one -> one.choice() == null)
        .map(one -> one.name() + one.likeliest() + one.flashes())
        .containsExactly("1a1", "2b1", "3a60");
  }

  @Test
  void calibratedEvidenceIsRightAsOftenAsItSays() {
    Random random = new Random(1);
    for (int round = 0; round < 3000; round++) {
      for (int i = 0; out.size() == round; i++) {
        flash(
            "" + round,
            6,
            1.5 * (random.nextGaussian() + (i % 6 == round % 6 ? 0.75 : -0.75)),
            "" + i % 6);
      }
    }
    assertThat(
            out.stream()
                .filter(one -> !("" + Integer.parseInt(one.name()) % 6).equals(one.choice()))
                .count())
        .isBetween(3L, 30L);
  }
}
