/** What both operators share: a session per recording, its state, its timer and its quotas. */
@NullMarked
package io.neurodrip.jobs.internal.sessions;

import org.jspecify.annotations.NullMarked;
