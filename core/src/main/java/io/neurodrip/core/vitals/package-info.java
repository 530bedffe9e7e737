/** What is read off the signal itself, with no dictionary: trends, and traces to look at. */
@NullMarked
package io.neurodrip.core.vitals;

import org.jspecify.annotations.NullMarked;
