/**
 * Decides when people must be told: physiological changes against a baseline, and technical faults.
 */
@NullMarked
package io.neurodrip.core.alerts;

import org.jspecify.annotations.NullMarked;
