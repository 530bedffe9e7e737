package io.neurodrip.jobs;

import io.neurodrip.connectors.kafka.KafkaAccess;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What an operator knows of where it runs.
 *
 * @param kafka null where there is no broker to watch
 */
record Surroundings(int maxRecordings, @Nullable KafkaAccess kafka) implements Serializable {}
