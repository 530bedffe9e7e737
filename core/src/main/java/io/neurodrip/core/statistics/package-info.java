/** Order statistics and multiple testing. */
@NullMarked
package io.neurodrip.core.statistics;

import org.jspecify.annotations.NullMarked;
