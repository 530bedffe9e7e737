/** What the readers of all formats share. Not API. */
@NullMarked
package io.neurodrip.connectors.recordings.internal;

import org.jspecify.annotations.NullMarked;
