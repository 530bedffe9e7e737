/** Learning atoms from recordings, naming them, and grouping them across people. */
@NullMarked
package io.neurodrip.core.learning;

import org.jspecify.annotations.NullMarked;
