/** Blocks and stimuli that wait for their turn in a stream. Not API. */
@NullMarked
package io.neurodrip.core.recording.internal;

import org.jspecify.annotations.NullMarked;
