/**
 * The windows operator and its analyses: sliding intensities, and the alerts of atoms, signal and
 * connection.
 */
@NullMarked
package io.neurodrip.jobs.internal.windows;

import org.jspecify.annotations.NullMarked;
