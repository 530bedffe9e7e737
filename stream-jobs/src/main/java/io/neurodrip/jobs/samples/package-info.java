/**
 * The coding operator, which orders a recording's blocks and hands them, with its stimuli, to each
 * analysis.
 */
@NullMarked
package io.neurodrip.jobs.samples;

import org.jspecify.annotations.NullMarked;
