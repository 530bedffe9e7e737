package io.neurodrip.jobs;

/**
 * One use of a recording's id, from a {@code start} to its end. Flink needs it to be public.
 *
 * @param offset its number, which grows from one use of the id to the next and is the same after a
 *     restart: the Kafka timestamp of its {@code start}, or else that record's offset
 * @param token what its stimuli may carry as their {@code take}
 * @param promisesProgress whether they come with progress marks
 */
public record Take(long offset, String token, boolean promisesProgress) {}
