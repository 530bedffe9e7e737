/** Saving and restoring the state of a running computation. */
@NullMarked
package io.neurodrip.core.state;

import org.jspecify.annotations.NullMarked;
