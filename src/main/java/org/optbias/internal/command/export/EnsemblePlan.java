package org.optbias.internal.command.export;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.format.gromacs.RunParameters;
import org.optbias.internal.format.gromacs.Structure;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Units;
import org.optbias.internal.passage.BiasedModel;
import org.optbias.internal.passage.RealEnsemble;
import org.optbias.internal.passage.StartBasin;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * The runs under one bias. Times are in the run's units.
 *
 * @param bias the bias
 * @param parameters the .mdp settings
 * @param basin where the runs equilibrate
 * @param structureCvs the CVs of the structure; null if they are unknown
 * @param passage the model's mean passage time from the basin
 * @param equilibrationSteps the steps before the clock starts
 * @param steps the most steps after that
 * @param stride the steps between two rows of CVs
 */
record EnsemblePlan(
    ExportedBias bias,
    RunParameters parameters,
    StartBasin basin,
    double @Nullable [] structureCvs,
    double passage,
    long equilibrationSteps,
    long steps,
    int stride) {
  /**
   * The default length in predicted passage times, for runs that stop on arrival and ones that
   * cannot.
   */
  private static final double STOPPED_LENGTH = 30;

  private static final double UNSTOPPED_LENGTH = 8;

  /**
   * The rows in a predicted passage. The integral of exp(V/kT) comes from the bottom of the well,
   * where a flooded run spends as little as a hundredth of its time.
   */
  private static final int ROWS = 1000;

  /** Without PLUMED a row is a frame of all atoms, so there are as few as the arrivals allow. */
  private static final int FEWEST_FRAMES = 100;

  private static final int MOST_FRAMES = 100_000;

  /** Arrivals between frames may lengthen the times by this share, which 2,500 runs could tell. */
  private static final double LATENESS = 0.02;

  /**
   * A thermostat acts on the kinetic energy, a third of water's heat capacity, so after this many
   * coupling times about a thousandth of the first error in the temperature is left.
   */
  private static final double COUPLING_TIMES = 20;

  /** In ps: several times what water takes to turn and to leave a molecule's surface. */
  private static final double SHORTEST_EQUILIBRATION = 20;

  /** After this many relaxation times, 5% of the structure's place in the basin is remembered. */
  private static final double RELAXATION_TIMES = 3;

  /** A structure is outside the basin if the wall there is higher than this many kT. */
  private static final double OUTSIDE = 2;

  static EnsemblePlan of(
      ExportedBias bias, GromacsSystem system, ExportSettings settings, Notes notes) {
    ModelFile fit = bias.fit();
    Units units = fit.model().units();
    RunParameters parameters =
        new RunParameters(system.mdp(), fit.model().kt() / units.boltzmann(), notes);
    BiasedModel model = BiasedModel.of(fit, bias.grid(), notes);
    StartBasin basin = StartBasin.of(fit.problem(fit.model()));
    double[] point = structureCvs(bias, system.structure(), notes).orElse(null);
    if (point != null) {
      checkStructure(bias, basin, point, system.structure().file(), settings.plumed(), notes);
    }
    double ps = units.inPicoseconds();
    double step = parameters.step() / ps;
    double passage = basin.meanOf(model);
    double length =
        units.span(
            Setting.MAX_TIME.toString(),
            settings.length(),
            passage * (settings.plumed() ? STOPPED_LENGTH : UNSTOPPED_LENGTH));
    double settling =
        Math.max(SHORTEST_EQUILIBRATION, COUPLING_TIMES * parameters.couplingTime()) / ps;
    double mixing =
        RELAXATION_TIMES * basin.relaxationTime() + (point == null ? 0 : basin.slidingTime(point));
    double equilibration =
        units.span(
            Setting.EQUILIBRATE.toString(),
            settings.equilibration(),
            rounded(Math.max(settling, mixing), 2));
    double interval = Math.min(passage, length) / (settings.plumed() ? ROWS : FEWEST_FRAMES);
    while (!settings.plumed()
        && model.lateness(interval) > LATENESS
        && interval / 2 > length / MOST_FRAMES) {
      interval /= 2;
    }
    int stride = (int) Math.max(1, Math.min(Integer.MAX_VALUE, rounded(interval / step, 1)));
    if (!settings.plumed() && stride > 1 && model.lateness(stride * step) > RealEnsemble.LATE) {
      notes.warn(
          "Visits to the target are shorter than the time between frames, which makes the passage"
              + " times too long by about "
              + Words.percent(model.lateness(stride * step))
              + ". Leave out "
              + Setting.NO_PLUMED
              + ", or choose a target that is a basin.");
    }
    return new EnsemblePlan(
        bias,
        parameters,
        basin,
        point,
        passage,
        (long) Math.ceil(equilibration / step - 1e-9),
        stride * (long) Math.ceil(length / step / stride - 1e-9),
        stride);
  }

  private static double rounded(double value, int digits) {
    return Double.parseDouble(Words.number(value, digits));
  }

  private static Optional<double[]> structureCvs(
      ExportedBias bias, Structure structure, Notes notes) {
    if (bias.energy().isPresent()) {
      notes.warn(
          "The bias needs the potential energy, which the PLUMED interface that is built into"
              + " GROMACS 2025 and later does not pass on. Use an earlier GROMACS with PLUMED's"
              + " patch; with any other, the runs end in an error. The structure's energy is"
              + " unknown, so it may already be in the target.");
      return Optional.empty();
    }
    Optional<double[]> point = StartingPoint.of(bias.cvs(), bias.input(), structure);
    if (point.isEmpty()) {
      notes.warn(
          "The structure's CVs are unknown, so it may already be in the target. CVs other than"
              + " plain distances, angles and torsions need 'plumed driver' on the path, and no"
              + " masses.");
    }
    return point;
  }

  private static void checkStructure(
      ExportedBias bias, StartBasin basin, double[] point, Path file, boolean plumed, Notes notes) {
    ModelFile fit = bias.fit();
    Grid nodes = fit.model().grid();
    String place = file + ": with " + nodes.describe(point) + ", the structure is ";
    String better = "from one near " + nodes.describe(fit.start());
    if (fit.target().contains(point)) {
      throw new InputException(
          place
              + "already in the target "
              + Words.quote(fit.target().text())
              + "; start "
              + better);
    }
    double[] own =
        bias.grid().cvs().stream().mapToDouble(cv -> point[bias.cvs().indexOf(cv)]).toArray();
    if (!nodes.contains(point) && plumed && !bias.grid().table().grid().contains(own)) {
      throw new InputException(
          place + "outside the bias's grid, where PLUMED stops a run; start " + better);
    }
    if (!nodes.contains(point) || !fit.model().landscape().sampled()[nodes.nearest(point)]) {
      notes.warn(
          place
              + "outside the sampled region, where the bias is only continued. Start "
              + better
              + ".");
    } else if (basin.wallAt(point) > OUTSIDE) {
      notes.warn(
          place
              + "outside the start's basin. Equilibration draws it in along the CVs, which may"
              + " leave slow motions behind. Start "
              + better
              + ", or fit with another "
              + Setting.START
              + ".");
    }
  }

  /** The time of so many steps. */
  double timeOf(long count) {
    return (double) count * parameters.step() / bias.fit().model().units().inPicoseconds();
  }
}
