/** What the averages share with other analyses of trials. Not API. */
@NullMarked
package io.neurodrip.core.epochs.internal;

import org.jspecify.annotations.NullMarked;
