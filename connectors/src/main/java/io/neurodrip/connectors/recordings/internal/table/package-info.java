/** Reads tables of numbers, as devices' own programs save them. */
@NullMarked
package io.neurodrip.connectors.recordings.internal.table;

import org.jspecify.annotations.NullMarked;
