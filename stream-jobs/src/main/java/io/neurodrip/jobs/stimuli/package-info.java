/** How a stimulus finds its take and its onset, and how far the stimuli are complete. */
@NullMarked
package io.neurodrip.jobs.stimuli;

import org.jspecify.annotations.NullMarked;
