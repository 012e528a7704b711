package org.optbias.internal.reweight;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.format.plumed.HillsColumns;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.support.Setting;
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
    Progress progress) {

  /** Warns of each setting that only samples have a use for, in a job that reads none. */
  public void warnOfSettingsForSamples(String reason, Notes notes) {
    Map<Setting, Boolean> given = new EnumMap<>(Setting.class);
    given.put(Setting.SKIP, skip != null);
    given.put(Setting.LOG_WEIGHT, logWeight != null);
    given.put(Setting.KEEP_BIAS, !keepBiases.isEmpty());
    given.put(Setting.REMOVE_BIAS, !removeBiases.isEmpty());
    given.put(Setting.DEGREES, !hints.degrees().isEmpty());
    given.put(Setting.TIMESTEP, hints.timestep() != null);
    given.put(Setting.RESIDUE, hints.residue() != null);
    given.put(
        Setting.COLUMNS,
        !hints.columns().isEmpty() && (paths.isEmpty() || !HillsColumns.match(hints.columns())));
    given.forEach(
        (setting, isGiven) -> {
          if (isGiven) {
            notes.warn(setting + " has no effect, because " + reason + ".");
          }
        });
  }
}
