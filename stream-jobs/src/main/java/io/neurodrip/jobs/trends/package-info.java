/**
 * The analysis that gives previews of the signal, and the trends of its spectrum and suppression.
 */
@NullMarked
package io.neurodrip.jobs.trends;

import org.jspecify.annotations.NullMarked;
