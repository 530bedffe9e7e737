/** The job's sources and sinks, and the records that pass through them. */
@NullMarked
package io.neurodrip.jobs.internal.kafka;

import org.jspecify.annotations.NullMarked;
