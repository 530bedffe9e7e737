/** One class per command. */
@NullMarked
package io.neurodrip.cli.commands;

import org.jspecify.annotations.NullMarked;
