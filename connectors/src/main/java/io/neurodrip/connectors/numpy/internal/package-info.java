/** Archives whose classes are not API. */
@NullMarked
package io.neurodrip.connectors.numpy.internal;

import org.jspecify.annotations.NullMarked;
