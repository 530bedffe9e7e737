/** The inner loops, on the Vector API where the JVM offers it. */
@NullMarked
package io.neurodrip.core.simd;

import org.jspecify.annotations.NullMarked;
