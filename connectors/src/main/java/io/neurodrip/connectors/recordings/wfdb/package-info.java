/** PhysioNet's WFDB records. */
@NullMarked
package io.neurodrip.connectors.recordings.wfdb;

import org.jspecify.annotations.NullMarked;
