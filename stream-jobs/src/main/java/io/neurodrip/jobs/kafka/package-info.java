/** The job's sources and sinks, and the records that pass through them. */
@NullMarked
package io.neurodrip.jobs.kafka;

import org.jspecify.annotations.NullMarked;
