package org.optbias.internal.rate;

/**
 * The rescaled passage time at one strength of the bias.
 *
 * @param acceleration the mean of exp(V / kT)
 * @param time the rescaled time
 * @param relativeError its standard error, as a share of it
 */
public record RatePoint(double acceleration, double time, double relativeError) {}
