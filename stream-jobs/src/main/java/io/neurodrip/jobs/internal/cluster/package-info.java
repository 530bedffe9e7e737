/** What the job asks of a Flink cluster. */
@NullMarked
package io.neurodrip.jobs.internal.cluster;

import org.jspecify.annotations.NullMarked;
