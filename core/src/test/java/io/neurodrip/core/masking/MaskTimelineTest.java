package io.neurodrip.core.masking;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class MaskTimelineTest {
  private final List<Mask> masks = new ArrayList<>();
  private final List<Activation> activations = new ArrayList<>();

  /** At 100 Hz, with atoms of 0.2 s. */
  private final MaskTimeline timeline =
      new MaskTimeline(
          100, 100, List.of("C3", "C4", "Cz"), 20, 500, 0, masks::add, activations::add);

  @Test
  void aFaultIsWidenedByHalfAnAtomAndCutEverySecond() {
    timeline.maskAround(150, 250, MaskReason.FLAT);
    timeline.finish(400);
    assertThat(masks)
        .containsExactly(new Mask(1.4, 2, "flat", List.of()), new Mask(2, 2.6, "flat", List.of()));
  }

  @Test
  void whereReasonsMeetTheHardestIsTold() {
    timeline.mask(10, 50, MaskReason.OUTLIER);
    timeline.mask(30, 40, MaskReason.GAP);
    timeline.finish(100);
    assertThat(masks).map(Mask::reason).containsExactly("outlier", "gap", "outlier");
  }

  @Test
  void aNoisyChannelIsSilencedAndMostOfThemMaskAll() {
    timeline.maskChannel(1, 0, 60, MaskReason.NOISY);
    float[] frame = {1, 2, 3};
    timeline.silence(frame, 10);
    assertThat(frame).containsExactly(1, 0, 3);
    assertThat(timeline.isMasked(10)).isFalse();
    timeline.maskChannel(0, 0, 60, MaskReason.NOISY);
    timeline.silence(frame, 11);
    assertThat(timeline.isMasked(11)).isTrue();
  }

  @Property(tries = 50, seed = "1")
  void anActivationIsDroppedExactlyWhenItsOnsetIsMasked(@ForAll long seed) {
    MaskTimelineTest fresh = new MaskTimelineTest();
    Random random = new Random(seed);
    random
        .ints(4, 0, 450)
        .forEach(from -> fresh.timeline.mask(from, from + random.nextInt(50), MaskReason.OUTLIER));
    List<Activation> proposed =
        random
            .ints(40, 0, 500)
            .distinct()
            .sorted()
            .mapToObj(at -> new Activation(at / 100.0, 0, 1))
            .toList();
    proposed.forEach(fresh.timeline::propose);
    fresh.timeline.finish(500);
    assertThat(fresh.activations)
        .isEqualTo(
            proposed.stream()
                .filter(
                    one ->
                        fresh.masks.stream()
                            .noneMatch(
                                mask -> mask.onset() <= one.onset() && one.onset() < mask.end()))
                .toList());
  }
}
