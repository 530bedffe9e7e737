/** The windows operator, which fits the intensities in sliding windows. */
@NullMarked
package io.neurodrip.jobs.windows;

import org.jspecify.annotations.NullMarked;
