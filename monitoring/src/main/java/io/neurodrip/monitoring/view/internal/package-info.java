/** The course of a whole recording, as the page and the report show it. Not API. */
@NullMarked
package io.neurodrip.monitoring.view.internal;

import org.jspecify.annotations.NullMarked;
