package io.neurodrip.connectors.lsl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BlocksTest {
  @Test
  void lostSamplesLeaveAGapAndEveryOtherKeepsItsNumberAndTime() {
    List<Block> sent = new ArrayList<>();
    Blocks blocks = new Blocks(new Layout(250, List.of(Channel.unnamed(0))), sent::add);
    IntStream.range(0, 2000)
        .filter(n -> n / 100 != 10)
        .forEach(n -> blocks.add(100 + n / 250.0, new double[] {n}));
    blocks.finish();
    assertThat(sent.stream().mapToInt(Block::samples).sum()).isEqualTo(1900);
    for (Block block : sent) {
      assertThat(block.samples()).isLessThanOrEqualTo(25);
      assertThat(block.time()).isCloseTo(100 + block.first() / 250.0, within(1e-9));
      assertThat(block.values())
          .startsWith((float) block.first())
          .endsWith((float) (block.end() - 1));
    }
  }
}
