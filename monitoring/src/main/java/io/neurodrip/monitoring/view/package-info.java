/** What the result topics add up to, in bounded memory, ready to be shown. */
@NullMarked
package io.neurodrip.monitoring.view;

import org.jspecify.annotations.NullMarked;
