/** What the embedded broker and the Flink client need beyond their usual set-up. Not API. */
@NullMarked
package io.neurodrip.cli.embedded.internal;

import org.jspecify.annotations.NullMarked;
