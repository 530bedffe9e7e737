/** What the detectors of one JVM share. Not API. */
@NullMarked
package io.neurodrip.core.detection.internal;

import org.jspecify.annotations.NullMarked;
