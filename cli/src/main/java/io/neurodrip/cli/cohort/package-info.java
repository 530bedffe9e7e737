/** The work of the command cohort on each person. */
@NullMarked
package io.neurodrip.cli.cohort;

import org.jspecify.annotations.NullMarked;
