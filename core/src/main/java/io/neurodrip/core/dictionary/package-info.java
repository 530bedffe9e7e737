/** Waveforms to look for, and how the signal was conditioned when they were learned. */
@NullMarked
package io.neurodrip.core.dictionary;

import org.jspecify.annotations.NullMarked;
