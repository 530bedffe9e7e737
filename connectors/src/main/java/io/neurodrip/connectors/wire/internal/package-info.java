/** Records whose Java form is not API. Their JSON is. */
@NullMarked
package io.neurodrip.connectors.wire.internal;

import org.jspecify.annotations.NullMarked;
