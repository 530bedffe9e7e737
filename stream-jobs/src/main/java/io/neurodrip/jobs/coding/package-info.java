/**
 * The analysis that learns or takes a dictionary, codes the signal with it, and masks artifacts.
 */
@NullMarked
package io.neurodrip.jobs.coding;

import org.jspecify.annotations.NullMarked;
