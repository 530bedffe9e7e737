/** The control topic: published dictionaries and decoders, acknowledgements and new baselines. */
@NullMarked
package io.neurodrip.jobs.control;

import org.jspecify.annotations.NullMarked;
