/** Finds the occurrences of a whitened dictionary's atoms, by how far they stand out. */
@NullMarked
package io.neurodrip.core.events;

import org.jspecify.annotations.NullMarked;
