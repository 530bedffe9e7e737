/**
 * The analyses that cut an epoch around each stimulus: running averages, and a decoder's decisions.
 */
@NullMarked
package io.neurodrip.jobs.internal.epochs;

import org.jspecify.annotations.NullMarked;
