/** Equivalent dipoles in a spherical head. It is not API. */
@NullMarked
package io.neurodrip.core.location.internal;

import org.jspecify.annotations.NullMarked;
