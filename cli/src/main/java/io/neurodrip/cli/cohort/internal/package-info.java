/** The work of the command cohort on each person. It is not API. */
@NullMarked
package io.neurodrip.cli.cohort.internal;

import org.jspecify.annotations.NullMarked;
