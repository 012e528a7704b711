package org.optbias.internal.reweight;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.formula.ExpressionParser;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Region;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;

/** Chooses the CVs of an analysis, and checks that every trajectory has them. */
public final class CvChoice {
  /** Actions whose values are never angles, whatever their range. */
  private static final Pattern NO_ANGLE =
      Pattern.compile(
          "[XYZ]?DISTANCES?|COORDINATION.*|.*RMSD|GYRATION|POSITION|CONTACTMAP|ENERGY|VOLUME|DIPOLE|PATH(MSD)?");

  private CvChoice() {}

  /**
   * The CVs that the user named, or else the biased ones and those in the conditions, or else every
   * column.
   *
   * @param conditions texts in the target language that must be evaluated on the CVs
   * @param most how many CVs the analysis can take
   * @param other a column that has another use, if any
   */
  public static List<Axis> of(
      RunData run,
      List<Walker> walkers,
      List<String> conditions,
      int most,
      @Nullable String other) {
    return choose(run, walkers, conditions, most, other, true);
  }

  /** As {@link #of}, but without a bias it takes only the CVs in the conditions. */
  public static List<Axis> fewest(
      RunData run, List<Walker> walkers, List<String> conditions, int most) {
    return choose(run, walkers, conditions, most, null, false);
  }

  private static List<Axis> choose(
      RunData run,
      List<Walker> walkers,
      List<String> conditions,
      int most,
      @Nullable String other,
      boolean allThatFit) {
    List<String> columns = new ArrayList<>(walkers.get(0).cvColumns());
    walkers.forEach(walker -> columns.retainAll(walker.cvColumns()));
    columns.remove(other);
    Set<String> named = new LinkedHashSet<>();
    List<String> offered = offered(known(walkers));
    conditions.forEach(text -> named.addAll(Region.columnsIn(text, offered)));
    conditions.forEach(text -> requireAngles(text, offered, walkers.get(0).input()));
    List<String> chosen = run.settings().cvs();
    if (chosen.isEmpty()) {
      Set<String> usual = new LinkedHashSet<>(run.biasedCvs());
      usual.retainAll(columns);
      if (usual.isEmpty() && ((allThatFit && columns.size() <= most) || named.isEmpty())) {
        usual.addAll(columns);
      }
      usual.addAll(named);
      chosen = List.copyOf(usual);
    }
    if (columns.isEmpty() && walkers.size() > 1) {
      throw new InputException(
          "the trajectories have no CV in common, so they cannot be pooled; give a COLVAR with"
              + " every CV for each of them, or give one run at a time");
    }
    if (chosen.isEmpty() || chosen.size() > most || Set.copyOf(chosen).size() < chosen.size()) {
      throw new InputException(
          (chosen.isEmpty()
                  ? "no bias singles out any of the columns; choose 1 to " + most + " CVs with "
                  : "this takes 1 to "
                      + most
                      + " different CVs, and has "
                      + chosen.size()
                      + "; choose them with ")
              + Setting.CV
              + " from "
              + Words.list(offered));
    }
    for (String name : chosen) {
      requireColumn(walkers, name, offered);
    }
    named.removeAll(chosen);
    if (!named.isEmpty()) {
      throw new InputException(
          "the condition names "
              + Words.list(named)
              + ", which "
              + Setting.CV
              + " leaves out; add it to "
              + Setting.CV);
    }
    check(run, walkers);
    return chosen.stream().map(run::axis).toList();
  }

  /** The CVs that the user named, or else every column that all trajectories have. */
  public static List<Axis> all(RunData run, List<Walker> walkers) {
    List<String> columns = new ArrayList<>(walkers.get(0).cvColumns());
    walkers.forEach(walker -> columns.retainAll(walker.cvColumns()));
    columns.removeAll(ReweightedTable.WEIGHT_COLUMNS);
    check(run, walkers);
    return run.settings().cvs().isEmpty() && !columns.isEmpty()
        ? columns.stream().map(run::axis).toList()
        : of(run, walkers, List.of(), Limits.HILLS_CVS, null);
  }

  private static void check(RunData run, List<Walker> walkers) {
    if (run.settings().logWeight() == null) {
      run.reader().requireRemovableBias();
    }
    List<String> known = known(walkers);
    for (Axis axis : run.settings().periods()) {
      if (!known.contains(axis.name())) {
        throw new InputException(
            Setting.PERIOD
                + " names the unknown CV "
                + Words.quote(axis.name())
                + "; the CVs are "
                + Words.list(offered(known)));
      }
    }
  }

  private static List<String> known(List<Walker> walkers) {
    return walkers.stream()
        .flatMap(
            walker -> Stream.concat(walker.table().fields().stream(), walker.cvColumns().stream()))
        .distinct()
        .filter(name -> !name.equals(Block.TIME))
        .toList();
  }

  private static List<String> offered(List<String> known) {
    return known.stream().filter(name -> !name.matches(".*\\.(r?bias|rct)")).toList();
  }

  private static void requireColumn(List<Walker> walkers, String name, List<String> offered) {
    if (!offered.contains(name)) {
      throw new InputException(
          "unknown CV " + Words.quote(name) + "; the CVs are " + Words.list(offered));
    }
    for (Walker walker : walkers) {
      if (walker.table().blocks().stream().noneMatch(block -> block.has(name))) {
        throw new InputException(
            walker.file()
                + ": has no values of "
                + name
                + ", so it cannot be pooled with the other files; give a COLVAR with every CV for"
                + " each trajectory, or give one run at a time");
      }
    }
  }

  /** Warns about a CV that is not declared periodic but behaves like an angle. */
  static void warnIfAngle(Samples samples, Notes notes) {
    for (int d = 0; d < samples.axes().size(); d++) {
      Axis axis = samples.axes().get(d);
      double[] range = samples.range(d);
      for (double period : new double[] {2 * Math.PI, 360}) {
        double share = (range[1] - range[0]) / period;
        boolean aligned =
            Math.abs(range[0] / period + 0.5) < 0.02 || Math.abs(range[0] / period) < 0.02;
        if (!axis.periodic() && aligned && share > 0.98 && share < 1.0001) {
          notes.warn(
              axis.name()
                  + " spans a full turn but is not declared periodic, and is treated as bounded."
                  + " If it is an angle, add "
                  + (period == 360 ? Setting.DEGREES.with(axis.name()) + " and " : "")
                  + Setting.PERIOD
                  + " "
                  + axis.name()
                  + (range[0] < -1 ? "=-pi:pi" : "=0:2pi")
                  + (period == 360
                      ? "; for a file from PLUMED, give only the period, in degrees."
                      : "."));
        }
      }
    }
  }

  private static void requireAngles(
      String condition, List<String> columns, @Nullable PlumedInput input) {
    List<Axis> open = columns.stream().map(Axis::open).toList();
    for (String name : new ExpressionParser(condition, open).anglesOfCondition()) {
      for (Action action : input == null ? List.<Action>of() : input.actions()) {
        if ((name + ".").startsWith(action.label() + ".")
            && NO_ANGLE.matcher(action.name()).matches()) {
          throw new InputException(
              "in "
                  + Words.quote(condition)
                  + ": deg converts to radians, but "
                  + name
                  + " is a "
                  + action.name()
                  + " and no angle; leave deg out");
        }
      }
    }
  }
}
