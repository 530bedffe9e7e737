/** The study of a population: groups of atoms, their relation to a task, and their trends. */
@NullMarked
package io.neurodrip.core.cohort;

import org.jspecify.annotations.NullMarked;
