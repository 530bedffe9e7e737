package io.neurodrip.core.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class BlockOrderTest {
  private static Block block(int first, int count) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) (first + i);
    }
    return new Block(first, Double.NaN, 1, values);
  }

  @Property(tries = 100, seed = "6")
  void repeatedOverlappingAndSwappedBlocksGiveEachSampleOnceInOrder(@ForAll long seed) {
    Random random = new Random(seed);
    List<Block> blocks = new ArrayList<>();
    for (int first = 0; first < 600; first += 10) {
      blocks.add(block(first, Math.min(600 - first, 10 + random.nextInt(8))));
      if (random.nextBoolean()) {
        blocks.add(blocks.get(random.nextInt(blocks.size())));
      }
    }
    for (int i = 0; i + 3 < blocks.size(); i += 4) {
      Collections.shuffle(blocks.subList(i, i + 4), random);
    }
    List<Integer> seen = new ArrayList<>();
    BlockOrder order = new BlockOrder(100);
    blocks.forEach(
        block ->
            order.offer(
                block,
                due ->
                    IntStream.range(0, due.samples())
                        .forEach(i -> seen.add((int) due.values()[i]))));
    assertThat(seen).isEqualTo(IntStream.range(0, 600).boxed().toList());
  }

  @Test
  void aStrayFarAheadIsDroppedAndUsesUpNoPatience() {
    List<Long> firsts = new ArrayList<>();
    BlockOrder order = new BlockOrder(100);
    int strays = order.offer(block(90_000, 500), due -> firsts.add(due.first()));
    for (int first :
        IntStream.concat(IntStream.of(0, 100, 75, 50, 25), IntStream.range(5, 60).map(i -> 25 * i))
            .toArray()) {
      strays += order.offer(block(first, 25), due -> firsts.add(due.first()));
    }
    assertThat(strays).isOne();
    assertThat(firsts).isEqualTo(LongStream.range(0, 60).map(i -> 25 * i).boxed().toList());
  }

  @Test
  void straysBetweenAllTheBlocksNeitherPileUpNorLengthenTheRecording() {
    BlockOrder order = new BlockOrder(100);
    int strays =
        IntStream.range(0, 100)
            .map(
                i ->
                    order.offer(block(50_000 + 25 * i, 25), due -> {})
                        + order.offer(block(25 * i, 25), due -> {}))
            .sum();
    assertThat(strays).isGreaterThan(95);
    assertThat(strays + order.finish(due -> {})).isEqualTo(100);
    assertThat(order.next()).isEqualTo(2500);
  }

  @Test
  void aHoleIsGivenUpAfterASecondAndShiftsNothing() {
    List<Long> firsts = new ArrayList<>();
    BlockOrder order = new BlockOrder(100);
    IntStream.of(0, 50, 75, 100)
        .forEach(first -> order.offer(block(first, 25), due -> firsts.add(due.first())));
    assertThat(firsts).containsExactly(0L);
    IntStream.of(125, 25)
        .forEach(first -> order.offer(block(first, 25), due -> firsts.add(due.first())));
    assertThat(firsts).containsExactly(0L, 50L, 75L, 100L, 125L);
  }
}
