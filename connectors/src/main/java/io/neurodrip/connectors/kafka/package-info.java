/** Kafka clients: the topics, a publisher of recordings, and a reader of results. */
@NullMarked
package io.neurodrip.connectors.kafka;

import org.jspecify.annotations.NullMarked;
