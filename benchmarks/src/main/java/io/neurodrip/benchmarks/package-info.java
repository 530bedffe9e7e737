/** Measurements of speed, and statistical studies. None of them is a test. */
@NullMarked
package io.neurodrip.benchmarks;

import org.jspecify.annotations.NullMarked;
