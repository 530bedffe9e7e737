/** Metrics and health, both from the topics alone. */
@NullMarked
package io.neurodrip.monitoring.meters;

import org.jspecify.annotations.NullMarked;
