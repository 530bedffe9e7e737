/** Equivalent dipoles in a spherical head. */
@NullMarked
package io.neurodrip.core.location;

import org.jspecify.annotations.NullMarked;
