/**
 * Each label's own response: learned from its trials, matched in whitened signal, and watched. Not
 * API.
 */
@NullMarked
package io.neurodrip.core.responses.internal;

import org.jspecify.annotations.NullMarked;
