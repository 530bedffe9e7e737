/** Decoders of any kind and number of classes, their training, and selections. Not API. */
@NullMarked
package io.neurodrip.core.decoding.internal;

import org.jspecify.annotations.NullMarked;
