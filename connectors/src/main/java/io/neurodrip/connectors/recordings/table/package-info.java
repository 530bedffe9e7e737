/** Reads tables of numbers, as devices' own programs save them. */
@NullMarked
package io.neurodrip.connectors.recordings.table;

import org.jspecify.annotations.NullMarked;
