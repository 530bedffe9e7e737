package io.neurodrip.core.conditioning;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateWriter;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FaultFinderTest {
  private static final int RATE = 200;
  private static final Layout LAYOUT =
      new Layout(
          RATE,
          Stream.of("C3", "Cz", "C4")
              .map(name -> new Channel(name, ChannelType.EEG, "uV"))
              .toList());

  /** Half a minute of slow noise, in which C3 is damaged from 20 to 25 s. */
  private static Block signal(DoubleUnaryOperator damage) {
    Random random = new Random(1);
    float[] values = new float[30 * RATE * 3];
    double[] slow = new double[3];
    for (int i = 0; i < values.length; i++) {
      slow[i % 3] = 0.9 * slow[i % 3] + 5 * random.nextGaussian();
      boolean isDamaged = i % 3 == 0 && i >= 20 * RATE * 3 && i < 25 * RATE * 3;
      values[i] = (float) (isDamaged ? damage.applyAsDouble(slow[0]) : slow[i % 3]);
    }
    return new Block(0, Double.NaN, 3, values);
  }

  private static FaultFinder finder() {
    return new FaultFinder(LAYOUT, new int[] {0, 1, 2});
  }

  @ParameterizedTest
  @CsvSource({"missing, gap", "flat, flat", "clipped, saturated", "shorted, flat"})
  void eachHardFaultIsNamedWithItsChannelAndReadsAsMissing(String fault, String reason) {
    Random random = new Random(2);
    Block block =
        signal(
            value ->
                switch (fault) {
                  case "missing" -> Double.NaN;
                  case "flat" -> 0;
                  case "clipped" -> 200;
                  default -> 0.05 * random.nextGaussian();
                });
    FaultFinder finder = finder();
    finder.push(block);
    assertThat(finder.log.masks(0, 20)).isEmpty();
    assertThat(finder.log.masks(22, 25)).containsExactly(new Mask(22, 25, reason, List.of("C3")));
    assertThat(finder.log.masks(27, 30)).isEmpty();
    float[] sample = finder.log.withoutFaults(block).slice(23 * RATE, 23 * RATE + 1).values();
    assertThat(sample[0]).isNaN();
    assertThat(sample[1]).isNotNaN();
  }

  @Test
  void aHoleIsAGapOfAllChannels() {
    Block block = signal(value -> value);
    FaultFinder finder = finder();
    finder.push(block.slice(0, 10 * RATE));
    finder.push(block.slice(18 * RATE, 30 * RATE));
    assertThat(finder.log.masks(0, 30)).containsExactly(new Mask(10, 18, "gap", List.of()));
  }

  @Property(tries = 10, seed = "1")
  void itsLogDependsOnNeitherBlocksNorRestarts(@ForAll long seed) {
    Block block = signal(value -> Math.max(-400, Math.min(400, 100 * value)));
    FaultFinder plain = finder();
    plain.push(block);
    FaultFinder broken = finder();
    Random random = new Random(seed);
    for (long first = 0, next; first < block.end(); first = next) {
      next = Math.min(block.end(), first + 1 + random.nextInt(300));
      broken.push(block.slice(first, next));
      StateWriter saved = new StateWriter();
      broken.transfer(saved);
      broken = finder();
      broken.transfer(new StateReader(saved.toBytes()));
    }
    assertThat(broken.log.withoutFaults(block).values())
        .isEqualTo(plain.log.withoutFaults(block).values());
    assertThat(broken.log.masks(0, 30)).isNotEmpty().isEqualTo(plain.log.masks(0, 30));
  }
}
