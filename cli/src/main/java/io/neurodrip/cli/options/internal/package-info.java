/** Options that are not API. */
@NullMarked
package io.neurodrip.cli.options.internal;

import org.jspecify.annotations.NullMarked;
