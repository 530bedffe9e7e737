/**
 * The study of a population: groups of atoms, their relation to a task, and their trends. It is not
 * API.
 */
@NullMarked
package io.neurodrip.core.cohort.internal;

import org.jspecify.annotations.NullMarked;
