/** What the job asks of a Flink cluster. */
@NullMarked
package io.neurodrip.jobs.cluster;

import org.jspecify.annotations.NullMarked;
