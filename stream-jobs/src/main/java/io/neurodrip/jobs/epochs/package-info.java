/**
 * The analyses that cut an epoch around each stimulus: running averages, and a decoder's decisions.
 */
@NullMarked
package io.neurodrip.jobs.epochs;

import org.jspecify.annotations.NullMarked;
