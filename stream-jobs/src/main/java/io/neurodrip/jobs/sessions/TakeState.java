package io.neurodrip.jobs.sessions;

import io.neurodrip.core.conditioning.Montage;
import io.neurodrip.core.experiment.Design;
import io.neurodrip.core.responses.Protocol;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.Take;
import java.time.Duration;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Stores what a take is known by, and the settings that it keeps. */
@API(status = API.Status.INTERNAL)
public final class TakeState {
  private TakeState() {}

  /** Saves a take, or restores one if given none. */
  public static Take transfer(StateTransfer state, @Nullable Take saved) {
    Take take = saved == null ? new Take(0, "", false) : saved;
    return new Take(
        state.integer(take.offset()),
        state.text(take.token()),
        state.flag(take.promisesProgress()));
  }

  /** Saves settings, or returns the restored ones. The dictionary and the decoder are left out. */
  public static JobSettings transfer(StateTransfer state, JobSettings settings) {
    return new JobSettings(
        new byte[0],
        settings.detector().transfer(state),
        settings.learning().transfer(state),
        state.real(settings.calibration()),
        settings.windows().transfer(state),
        settings.alerts().transfer(state),
        Duration.ofMillis(state.integer(settings.silence().toMillis())),
        settings.averages().transfer(state),
        new byte[0],
        state.flag(settings.provisional()),
        state.version() < 3 ? Montage.AS_RECORDED : settings.montage().transfer(state),
        state.version() < 6 ? Protocol.NONE : settings.protocol().transfer(state),
        state.version() < 7 ? Design.NONE : settings.design().transfer(state));
  }
}
