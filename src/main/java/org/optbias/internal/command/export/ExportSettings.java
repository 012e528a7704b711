package org.optbias.internal.command.export;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What the user wants of an ensemble.
 *
 * @param fit the folder of a fit, of a rung or of a ladder
 * @param files the system's files
 * @param runs the number of runs under each bias
 * @param length the longest run, as typed; null for the default
 * @param equilibration the time before each run's clock starts, as typed; null for the default
 * @param plumed whether PLUMED carries the bias
 * @param seed the seed from which each run's follows
 */
public record ExportSettings(
    Path fit,
    SystemFiles files,
    int runs,
    @Nullable String length,
    @Nullable String equilibration,
    boolean plumed,
    long seed) {}
