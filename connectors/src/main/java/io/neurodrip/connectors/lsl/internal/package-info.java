/** Parts of Lab Streaming Layer that are not API. */
@NullMarked
package io.neurodrip.connectors.lsl.internal;

import org.jspecify.annotations.NullMarked;
