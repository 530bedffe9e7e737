/** The inner loops of conditioning, which run across channels. */
@NullMarked
package io.neurodrip.core.simd.internal;

import org.jspecify.annotations.NullMarked;
