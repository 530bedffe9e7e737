/** The dictionaries that code a stream in turn, and the tables that they share. Not API. */
@NullMarked
package io.neurodrip.core.detection.internal;

import org.jspecify.annotations.NullMarked;
