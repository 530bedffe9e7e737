/** NumPy's files: arrays, archives of them, and dictionaries. */
@NullMarked
package io.neurodrip.connectors.numpy;

import org.jspecify.annotations.NullMarked;
