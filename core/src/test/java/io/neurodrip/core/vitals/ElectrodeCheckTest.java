package io.neurodrip.core.vitals;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import io.neurodrip.core.vitals.ElectrodeCheck.State;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Simulated EEG, with faults from second 0 that are repaired at second 6. */
class ElectrodeCheckTest {
  private static final int RATE = 256;
  private static final int CZ = Simulation.dictionary().channelNames().indexOf("Cz");
  private static final int PZ = Simulation.dictionary().channelNames().indexOf("Pz");

  private final Simulation simulation =
      new Simulation(new Scenario(1, RATE, 10, List.of(), List.of()));
  private final ElectrodeCheck check = new ElectrodeCheck(simulation.layout());
  private final double microvolt =
      1e-6 / Unit.parse(simulation.layout().channels().get(CZ).unit()).factor();
  private final Random random = new Random(0);

  private void play(int seconds, State fault) {
    Block block = simulation.read(seconds * RATE);
    float[] values = block.values();
    for (int t = 0; t < block.samples(); t++) {
      int at = t * block.channels() + CZ;
      values[at] =
          (float)
              switch (fault) {
                case GOOD -> values[at];
                case MISSING -> Double.NaN;
                case FLAT -> 40 * microvolt;
                case CLIPPED ->
                    Math.max(-100 * microvolt, Math.min(100 * microvolt, 30 * values[at]));
                case HUMMING -> values[at] + 80 * microvolt * Math.sin(2 * Math.PI * 60 * t / RATE);
                case NOISY -> values[at] + 60 * microvolt * random.nextGaussian();
                case BRIDGED -> values[at - CZ + PZ] + 0.05 * microvolt * random.nextGaussian();
              };
    }
    check.push(block, () -> {});
  }

  @ParameterizedTest
  @EnumSource(State.class)
  void aFaultAndItsRepairShowWithinThreeSeconds(State fault) {
    assertThat(check.state(CZ)).isEmpty();
    play(3, fault);

    for (int c = 0; c < check.channels().size(); c++) {
      assertThat(check.state(c))
          .contains(c == CZ || (c == PZ && fault == State.BRIDGED) ? fault : State.GOOD);
    }
    play(3, fault);
    play(3, State.GOOD);
    assertThat(check.state(CZ)).contains(State.GOOD);
  }

  @Test
  void oneBadSecondChangesNothing() {
    play(3, State.GOOD);
    play(1, State.NOISY);

    assertThat(check.state(CZ)).contains(State.GOOD);
  }
}
