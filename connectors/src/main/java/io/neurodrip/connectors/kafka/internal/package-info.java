/** Kafka clients that the job runs beside its sources. Not API. */
@NullMarked
package io.neurodrip.connectors.kafka.internal;

import org.jspecify.annotations.NullMarked;
