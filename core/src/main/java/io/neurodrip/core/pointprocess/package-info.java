/** Driven point processes: which stimulus drives which atom, how strongly and how late. */
@NullMarked
package io.neurodrip.core.pointprocess;

import org.jspecify.annotations.NullMarked;
