package org.optbias.internal.rate.input;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.read.Conditions;

/**
 * What the user says about the runs of a rate.
 *
 * @param paths their files and folders
 * @param target where passages end; null to take that from the runs' files
 * @param given the temperature and the units
 * @param biases the labels of the biases to undo; empty to find them
 * @param unbiased whether the runs felt no bias
 * @param columns names for the columns of a table of times without a header
 */
public record RateSettings(
    List<Path> paths,
    @Nullable String target,
    Conditions.Given given,
    List<String> biases,
    boolean unbiased,
    List<String> columns) {}
