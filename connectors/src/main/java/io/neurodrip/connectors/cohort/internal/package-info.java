/**
 * A cohort's files: whom they list, and what is written of each person and of all. It is not API.
 */
@NullMarked
package io.neurodrip.connectors.cohort.internal;

import org.jspecify.annotations.NullMarked;
