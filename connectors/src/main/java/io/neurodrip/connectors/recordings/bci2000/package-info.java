/** BCI2000's data files. */
@NullMarked
package io.neurodrip.connectors.recordings.bci2000;

import org.jspecify.annotations.NullMarked;
