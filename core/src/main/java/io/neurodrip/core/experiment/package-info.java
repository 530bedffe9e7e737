/**
 * An experimenter's questions: which rhythm a label changes, whether two labels differ, and whether
 * a response follows a number. Each trial is scored by a filter of earlier trials, and learned from
 * only then.
 */
@NullMarked
package io.neurodrip.core.experiment;

import org.jspecify.annotations.NullMarked;
