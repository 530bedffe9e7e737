package io.neurodrip.jobs;

/**
 * One use of a recording's id, from a {@code start} to its end. Flink needs it to be public.
 *
 * @param offset that of the {@code start} record, which is the same after a restart
 * @param token what its stimuli may carry as their {@code take}
 * @param promisesProgress whether they come with progress marks
 */
public record Take(long offset, String token, boolean promisesProgress) {}
