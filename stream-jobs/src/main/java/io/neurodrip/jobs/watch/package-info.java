/**
 * The analyses that watch a take's input, its coding and its connection, and report to its board.
 */
@NullMarked
package io.neurodrip.jobs.watch;

import org.jspecify.annotations.NullMarked;
