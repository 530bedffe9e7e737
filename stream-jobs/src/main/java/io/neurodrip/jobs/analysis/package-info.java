/**
 * The interface of an analysis, and what runs a take's analyses, stores them and publishes their
 * results.
 */
@NullMarked
package io.neurodrip.jobs.analysis;

import org.jspecify.annotations.NullMarked;
