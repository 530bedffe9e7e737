package io.neurodrip.core.alerts;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.pointprocess.TruncatedGaussian;
import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateWriter;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AtomResponseWatchTest {
  private static final Support SUPPORT = new Support(0.03, 0.8);
  private static final Baseline USUAL =
      new Baseline(
          0, "tone", 200, 0.5, 0.9, 0.02, TruncatedGaussian.nearest(0.4, 0.05, SUPPORT), 0.002);

  @Test
  void aWatchIsRestoredWholeWhereAnotherCountOfShiftsIsDerived() {
    AtomResponseWatch watch = new AtomResponseWatch(USUAL, AlertRules.DEFAULTS);
    AlertBoard board = new AlertBoard(AlertRules.DEFAULTS, (change, alert) -> {});
    watch.add(
        new AtomResponseWatch.Trial(new double[0], new double[0], new double[] {0.03, 0.8}),
        20,
        1,
        "",
        board);
    StateWriter saved = new StateWriter();
    watch.transfer(saved, AlertRules.DEFAULTS);
    saved.text("what follows");

    AlertRules fewerShifts = new AlertRules(Map.of("latency-shift.share", "0.5"), true);
    StateReader reader = new StateReader(saved.toBytes());
    AtomResponseWatch restored =
        new AtomResponseWatch(Baseline.blank(SUPPORT), fewerShifts).transfer(reader, fewerShifts);

    assertThat(reader.text("")).isEqualTo("what follows");
    assertThat(restored.suspicion()).isPositive().isEqualTo(watch.suspicion());
  }
}
