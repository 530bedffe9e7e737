package io.neurodrip.core.detection;

import io.neurodrip.core.masking.ErrorHistory;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a recording's coding learns from its start and keeps across gaps. */
final class Calibration {
  final double[] gain;
  final ErrorHistory history;

  /** Null unless the dictionary is whitened. */
  final @Nullable GrowingDictionary growing;

  double reg;
  boolean done;

  Calibration(DetectorPlan plan) {
    DetectorSettings settings = plan.settings;
    gain = new double[plan.channels];
    growing = plan.isWhitened ? new GrowingDictionary(plan) : null;
    double level = Objects.requireNonNullElse(settings.maskLevel(), settings.mask().defaultLevel());
    history = new ErrorHistory(settings.mask(), level, plan.cell / plan.sfreq, plan.isWhitened);
    if (plan.scale.length > 0 && plan.reg != null && !settings.masks()) {
      set(plan.scale, plan.reg);
    }
  }

  void set(double[] scale, double newReg) {
    Arrays.setAll(gain, c -> 1 / scale[c]);
    reg = newReg;
    done = true;
  }

  void transfer(StateTransfer state) {
    done = state.flag(done);
    reg = state.real(reg);

    state.fill(gain);
    history.transfer(state);
    if (growing != null) {
      growing.transfer(state);
    }
  }
}
