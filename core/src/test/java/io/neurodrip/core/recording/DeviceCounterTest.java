package io.neurodrip.core.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.LongToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeviceCounterTest {
  private static final int RATE = 100;
  private static final LongToDoubleFunction NO_TIME = from(Double.NaN);

  private final List<Block> out = new ArrayList<>();
  private final List<String> notices = new ArrayList<>();
  private final DeviceCounter counter =
      new DeviceCounter(RATE, new BlockOrder(RATE), out::add, notices::add);

  /** Each sample's value is its index plus {@code base}. */
  private void send(int from, int to, int size, int base, LongToDoubleFunction time) {
    for (int first = from; first < to; first += size) {
      float[] values = new float[Math.min(size, to - first)];
      for (int i = 0; i < values.length; i++) {
        values[i] = base + first + i;
      }
      counter.offer(new Block(first, time.applyAsDouble(first), 1, values));
    }
  }

  private static LongToDoubleFunction from(double seconds) {
    return index -> seconds + (double) index / RATE;
  }

  private void assertThatValuesAreIndices(int samples) {
    counter.finish();
    assertThat(out)
        .allSatisfy(block -> assertThat(block.values()[0]).isEqualTo((float) block.first()));
    assertThat(out.stream().mapToInt(Block::samples).sum()).isEqualTo(samples);
  }

  @Test
  void theTimesGiveTheGapOfARestart() {
    send(0, 2000, 10, 0, from(50));
    send(0, 3000, 10, 2700, from(77));
    assertThatValuesAreIndices(5000);
    assertThat(notices)
        .singleElement()
        .asString()
        .contains("began again", "from 27.00 s", "gap of 7.00 s");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theValuesTellARestartWithNoTimesOrWithAClockThatRestartsToo(boolean timed) {
    send(0, 20_000, 10, 0, timed ? from(0) : NO_TIME);
    send(0, 30_000, 7, 20_000, timed ? from(0) : NO_TIME);
    assertThatValuesAreIndices(50_000);
    assertThat(notices).singleElement().asString().contains("no gap");
  }

  @Test
  void aTestSignalThatBeginsAlikeIsARestartByItsTimes() {
    send(0, 500, 10, 0, from(0));
    send(0, 500, 10, 0, from(5));
    assertThat(out).hasSize(100).last().extracting(Block::end).isEqualTo(1000L);
  }

  @Test
  void aNarrowCounterWrapsWithFewNotices() {
    for (int turn = 0; turn < 30; turn++) {
      send(0, 256, 8, 256 * turn, from(2.56 * turn));
    }
    assertThatValuesAreIndices(30 * 256);
    assertThat(notices).hasSize(5);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void trueRepeatsOfAnySizeAndOfEitherCountAreIgnored(boolean timed) {
    Random random = new Random(1);
    send(0, 9000, 10, 0, timed ? from(0) : NO_TIME);
    for (int end = 100; end <= 5000; end += 100) {
      send(end - 100, end, 10, 9000, timed ? from(90) : NO_TIME);
      send(random.nextInt(end), end, 1 + random.nextInt(40), 9000, timed ? from(90) : NO_TIME);
      send(timed ? random.nextInt(9000) : 8500, 9000, 10, 0, timed ? from(0) : NO_TIME);
    }
    assertThatValuesAreIndices(14_000);
    assertThat(notices).hasSize(1);
  }

  @Test
  void aRepeatThatIsStampedAnewIsStillARepeat() {
    send(0, 9000, 10, 0, from(0));
    send(8500, 9500, 10, 0, from(20));
    assertThatValuesAreIndices(9500);
    assertThat(notices).isEmpty();
  }

  @Test
  void oneOldBlockWithNewValuesMovesNothing() {
    send(0, 1000, 10, 0, from(0));
    send(0, 10, 10, 77, from(10));
    send(1000, 2000, 10, 0, from(0));
    assertThatValuesAreIndices(2000);
    assertThat(notices).singleElement().asString().contains("dropped 1 block");
  }

  @Test
  void liveOnsetsOnEitherClockComeOutOnTheRecordings() {
    send(0, 2000, 10, 0, from(0));
    send(0, 20, 10, 2000, from(20));
    assertThat(counter.onset(0.1)).isEqualTo(20.1);
    send(20, 300, 10, 2000, from(20));
    assertThat(List.of(2.9, 22.9, 19.5, 12.0))
        .map(counter::onset)
        .containsExactly(22.9, 22.9, 19.5, 12.0);
  }
}
