/** What every part of neurodrip shares. */
@NullMarked
package io.neurodrip.core;

import org.jspecify.annotations.NullMarked;
