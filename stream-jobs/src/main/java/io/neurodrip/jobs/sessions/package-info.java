/** What both operators share: a session per recording, its state, its timer and its quotas. */
@NullMarked
package io.neurodrip.jobs.sessions;

import org.jspecify.annotations.NullMarked;
