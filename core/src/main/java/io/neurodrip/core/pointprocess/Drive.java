package io.neurodrip.core.pointprocess;

/** What one label adds to an atom's intensity: α extra events per stimulus, spread by a kernel. */
record Drive(Driver driver, double alpha, Kernel kernel) {}
