/** The non-negative convolutional Lasso, solved over a stream. */
@NullMarked
package io.neurodrip.core.coding;

import org.jspecify.annotations.NullMarked;
