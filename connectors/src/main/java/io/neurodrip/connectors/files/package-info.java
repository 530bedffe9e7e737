/** Opening and writing files, with errors that a user can act on. */
@NullMarked
package io.neurodrip.connectors.files;

import org.jspecify.annotations.NullMarked;
