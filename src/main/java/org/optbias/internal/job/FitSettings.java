package org.optbias.internal.job;

import org.optbias.internal.control.Strength;

/**
 * What the user wants of a fit.
 *
 * @param target the target, in the target language
 * @param strength how strong the bias is
 * @param start where passages start; empty for the deepest minimum outside the target
 * @param diffusion the diffusion tensor; empty to estimate it
 * @param box the model's grid
 * @param label the label of the EXTERNAL action
 */
public record FitSettings(
    String target, Strength strength, double[] start, double[] diffusion, Box box, String label) {}
