package io.neurodrip.core.cohort.internal;

import java.util.Map;

/**
 * One number per person of a group, by their ids. A person in whom it cannot be had is left out.
 */
public record Measure(String name, String unit, Map<String, Double> values) {}
