/** The record of a take: a folder with its signal and the journal of its results. */
@NullMarked
package io.neurodrip.connectors.records;

import org.jspecify.annotations.NullMarked;
