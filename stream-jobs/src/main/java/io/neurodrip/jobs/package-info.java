/** The Flink job. */
@NullMarked
package io.neurodrip.jobs;

import org.jspecify.annotations.NullMarked;
