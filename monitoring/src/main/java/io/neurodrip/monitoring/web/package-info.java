/** The dashboard's server, and the report that shares its page. */
@NullMarked
package io.neurodrip.monitoring.web;

import org.jspecify.annotations.NullMarked;
