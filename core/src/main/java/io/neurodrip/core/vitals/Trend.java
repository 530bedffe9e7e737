package io.neurodrip.core.vitals;

/**
 * The state of the EEG as a whole. What cannot be estimated is NaN.
 *
 * @param suppressionRatio the share of the last 63 s spent within ±5 µV for at least 0.5 s
 * @param spectralEdge the frequency under which 95% of the power from 0.5 to 30 Hz lies
 */
public record Trend(double time, double suppressionRatio, double spectralEdge) {}
