/** An inlet for Lab Streaming Layer's protocol 1.10, and a bridge from it to Kafka. */
@NullMarked
package io.neurodrip.connectors.lsl;

import org.jspecify.annotations.NullMarked;
