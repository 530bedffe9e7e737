/** The records of the topics. */
@NullMarked
package io.neurodrip.connectors.wire;

import org.jspecify.annotations.NullMarked;
