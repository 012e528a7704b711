package org.optbias.internal.reweight;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.support.Progress;
import org.optbias.internal.table.TableHints;

/**
 * What the user says about a run.
 *
 * @param paths its folders or files
 * @param columns its samples, in place of files; empty if it has files
 * @param potential a formula for the free energy, in place of files
 * @param surface a grid of the free energy, in place of files
 * @param given its temperature and units
 * @param hints how to read tables that do not describe themselves
 * @param cvs the CVs to use; empty for the biased ones
 * @param periods CVs that are periodic although no file says so
 * @param skip the opening share or time to leave out; null for the default
 * @param logWeight a column of ready-made log weights
 * @param keepBiases labels of static biases that stay in the free energy
 * @param removeBiases labels of static biases that are reweighted away
 * @param progress where long work reports
 */
public record RunSettings(
    List<Path> paths,
    Map<String, double[]> columns,
    @Nullable String potential,
    @Nullable Path surface,
    Conditions.Given given,
    TableHints hints,
    List<String> cvs,
    List<Axis> periods,
    @Nullable String skip,
    @Nullable String logWeight,
    List<String> keepBiases,
    List<String> removeBiases,
    Progress progress) {}
