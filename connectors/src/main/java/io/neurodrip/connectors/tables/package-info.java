/** Tables of stimuli, activations and masks, as people and programs save them. */
@NullMarked
package io.neurodrip.connectors.tables;

import org.jspecify.annotations.NullMarked;
