package io.neurodrip.jobs.internal.samples;

import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.internal.analysis.Analysis;
import io.neurodrip.jobs.internal.control.ControlLog;
import io.neurodrip.jobs.internal.sessions.JobMetrics;
import io.neurodrip.jobs.internal.sessions.Quota;
import java.util.List;

/**
 * What the sessions of one subtask of the coding operator share.
 *
 * @param settings for the takes that begin now
 * @param waiting the bytes of stimuli that wait for their samples
 * @param postponed the bytes of records that wait for an earlier take to finish
 */
public record Subtask(
    JobSettings settings,
    List<Analysis.Named<SampleTake>> analyses,
    ControlLog control,
    JobMetrics metrics,
    Quota recordings,
    Quota waiting,
    Quota postponed) {}
