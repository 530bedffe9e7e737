/** The options that commands share, and their defaults from a YAML file. */
@NullMarked
package io.neurodrip.cli.options;

import org.jspecify.annotations.NullMarked;
