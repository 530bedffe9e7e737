package io.neurodrip.core.vitals;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateTransfer;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/**
 * Gives previews and trends of a few channels, spread over the recording's. It needs no dictionary,
 * so it runs during calibration too. Blocks must come in order.
 */
public final class Vitals {
  private final IntFunction<TrendMonitor> ofVersion;
  private TrendMonitor monitor;
  private int began = StateTransfer.VERSION;

  /** Takes its channels from the {@code wanted} ones, or from all that have a signal. */
  public Vitals(
      Layout layout,
      List<String> wanted,
      String recording,
      Consumer<Preview> previews,
      Consumer<Trend> trends) {
    TrendMonitor.Results results =
        new TrendMonitor.Results() {
          @Override
          public void preview(Preview preview) {
            previews.accept(preview);
          }

          @Override
          public void trends(Trends all) {
            trends.accept(all.brief());
          }
        };
    ofVersion = version -> new TrendMonitor(layout, wanted, recording, version, null, results);
    monitor = ofVersion.apply(began);
  }

  public void push(Block block) {
    monitor.push(block);
  }

  public void transfer(StateTransfer state) {
    began = state.version() < 3 ? state.version() : state.integer(began);
    monitor = state instanceof StateReader ? ofVersion.apply(began) : monitor;
    monitor.transfer(state);
  }
}
