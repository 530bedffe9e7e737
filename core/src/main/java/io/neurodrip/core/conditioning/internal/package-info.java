/** Applies a montage. Not API. */
@NullMarked
package io.neurodrip.core.conditioning.internal;

import org.jspecify.annotations.NullMarked;
