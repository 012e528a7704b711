package org.optbias;

/**
 * A number with its statistical error, both in the run's units.
 *
 * @param value the estimate
 * @param error one standard error; 0 for an exact value, and NaN if it is not known
 */
public record Measurement(double value, double error) {}
