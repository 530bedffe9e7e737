/** Tables that only the commands read and write. Not API. */
@NullMarked
package io.neurodrip.connectors.tables.internal;

import org.jspecify.annotations.NullMarked;
