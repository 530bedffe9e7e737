package io.neurodrip.core.cohort;

import java.util.Map;
import org.apiguardian.api.API;

/**
 * One number per person of a group, by their ids. A person in whom it cannot be had is left out.
 */
@API(status = API.Status.INTERNAL)
public record Measure(String name, String unit, Map<String, Double> values) {}
