/** Each label's own response: learned from its trials, matched in whitened signal, and watched. */
@NullMarked
package io.neurodrip.core.responses;

import org.jspecify.annotations.NullMarked;
