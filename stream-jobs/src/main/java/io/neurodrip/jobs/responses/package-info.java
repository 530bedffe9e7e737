/** The analysis that learns each label's own response, and says when it changes. */
@NullMarked
package io.neurodrip.jobs.responses;

import org.jspecify.annotations.NullMarked;
