package io.neurodrip.jobs.samples;

import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.control.ControlLog;
import io.neurodrip.jobs.sessions.CheckpointWatch;
import io.neurodrip.jobs.sessions.JobMetrics;
import io.neurodrip.jobs.sessions.Quota;
import java.util.List;
import org.apiguardian.api.API;

/**
 * What the sessions of one subtask of the coding operator share.
 *
 * @param settings for the takes that begin now
 * @param waiting the bytes of stimuli that wait for their samples
 * @param postponed the bytes of records that wait for an earlier take to finish
 */
@API(status = API.Status.INTERNAL)
public record Subtask(
    JobSettings settings,
    List<Analysis.Named<SampleTake>> analyses,
    ControlLog control,
    JobMetrics metrics,
    CheckpointWatch checkpoints,
    Quota recordings,
    Quota waiting,
    Quota postponed) {}
