/** The program. */
@NullMarked
package io.neurodrip.cli;

import org.jspecify.annotations.NullMarked;
