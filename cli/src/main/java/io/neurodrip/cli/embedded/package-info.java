/** A real Kafka broker and a real Flink cluster inside this JVM, on loopback. */
@NullMarked
package io.neurodrip.cli.embedded;

import org.jspecify.annotations.NullMarked;
