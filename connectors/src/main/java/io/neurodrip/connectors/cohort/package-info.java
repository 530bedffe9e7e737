/** A cohort's files: whom they list, and what is written of each person and of all. */
@NullMarked
package io.neurodrip.connectors.cohort;

import org.jspecify.annotations.NullMarked;
