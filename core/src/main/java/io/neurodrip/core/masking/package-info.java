/** Deciding which time and which channels cannot be trusted. */
@NullMarked
package io.neurodrip.core.masking;

import org.jspecify.annotations.NullMarked;
