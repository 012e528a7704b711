package org.optbias.internal.fit;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.format.plumed.GridFile;
import org.optbias.internal.formula.Expression;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Stencil;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.model.Box;
import org.optbias.internal.model.Coverage;
import org.optbias.internal.model.DiffusionFit;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;

/** Makes a model from a formula or from a free-energy grid, which need no samples. */
final class GivenModel {

  /**
   * In one, two and three CVs. A formula has no noise, so the grid is as fine as solves in seconds.
   */
  private static final int[] BINS = {2000, 200, 32};

  private static final List<String> USUAL_NAMES = List.of("x", "y", "z");

  private GivenModel() {}

  static EstimatedModel of(RunSettings run, FitSettings settings) {
    Notes notes = new Notes();
    Conditions conditions = Conditions.stated(run.given(), notes);
    run.warnOfSettingsForSamples("a potential or a free-energy grid has no samples", notes);
    settings.strength().check(conditions.units());
    FitSettings.Dynamics dynamics = settings.dynamics();
    if (dynamics.diffusion().length == 0 || dynamics.energy() != null) {
      throw new InputException(
          "a potential or a free-energy grid has no samples, so it needs "
              + Setting.DIFFUSION
              + " and takes no "
              + Setting.ENERGY);
    }
    Path file = run.surface();
    Tabulated table = file == null ? null : GridFile.read(file, notes);
    Grid grid =
        grid(
            table == null ? formulaAxes(run, settings.box()) : table.grid().axes(),
            settings.box(),
            table);
    Supplier<ToDoubleFunction<double[]>> functions =
        () ->
            table == null
                ? Expression.parse(requireNonNull(run.potential()), grid.axes())::at
                : between(table);
    ToDoubleFunction<double[]> function = functions.get();
    double[] values =
        Fields.of(grid.size(), node -> function.applyAsDouble(grid.point(node)) / conditions.kt());
    boolean[] finite = Fields.where(values.length, node -> Double.isFinite(values[node]));
    if (Fields.members(finite).length < 2 || Fields.min(values) == Double.NEGATIVE_INFINITY) {
      throw new InputException(
          "the free energy is not a number on this box, or has no lower bound; check it and "
              + Setting.RANGE);
    }
    if (table == null && Arrays.stream(values).anyMatch(Double::isNaN)) {
      notes.warn(
          "The potential is not a number on part of the box, which is taken as out of reach.");
    }
    double lowest = Fields.min(values);
    DiffusionFit diffusion = DiffusionFit.given(grid, dynamics.diffusion());
    Model model =
        new Model(
            Landscape.of(grid, values, finite),
            diffusion.diffusion(),
            conditions.kt(),
            conditions.units());
    return new EstimatedModel(
        model,
        conditions,
        diffusion,
        () -> {
          ToDoubleFunction<double[]> own = functions.get();
          return point -> own.applyAsDouble(point) / conditions.kt() - lowest;
        },
        null,
        notes.caveats());
  }

  /** Cubic interpolation, or the nearest node's value beside a node that is not finite. */
  private static ToDoubleFunction<double[]> between(Tabulated table) {
    Stencil cubic = Stencil.cubic(table.grid());
    return point -> {
      double value =
          table.grid().contains(point)
              ? cubic.at(point).read(table.values())
              : Double.POSITIVE_INFINITY;
      return Double.isFinite(value) || !table.grid().contains(point)
          ? value
          : table.values()[table.grid().nearest(point)];
    };
  }

  private static List<Axis> formulaAxes(RunSettings run, Box box) {
    List<String> names =
        run.cvs().isEmpty()
            ? USUAL_NAMES.subList(0, Math.min(box.min().length, USUAL_NAMES.size()))
            : run.cvs();
    List<Axis> axes =
        names.stream()
            .map(
                name ->
                    run.periods().stream()
                        .filter(axis -> axis.name().equals(name))
                        .findFirst()
                        .orElse(Axis.open(name)))
            .toList();
    boolean boxed = box.min().length > 0 && box.max().length > 0;
    if (axes.isEmpty()
        || axes.size() > Limits.MODEL_CVS
        || !(boxed || axes.stream().allMatch(Axis::periodic))
        || !axes.containsAll(run.periods())
        || Set.copyOf(names).size() < names.size()
        || !names.stream().allMatch(name -> name.matches("[\\p{L}_][\\p{L}\\d_.]*"))) {
      throw new InputException(
          Setting.POTENTIAL
              + " needs a box of 1 to 3 CVs from "
              + Setting.RANGE
              + "; they are x, y and z unless "
              + Setting.CV
              + " gives other plain names");
    }
    return axes;
  }

  private static Grid grid(List<Axis> own, Box box, @Nullable Tabulated table) {
    box.check(Axis.names(own));
    int n = own.size();
    List<Axis> axes = IntStream.range(0, n).mapToObj(d -> box.ends(own.get(d), d)).toList();
    // A table is refined or thinned by whole steps where it can be, so that its own nodes are used.
    IntUnaryOperator usual =
        d ->
            table == null || table.grid().bins(d) > BINS[n - 1]
                ? BINS[n - 1]
                : table.grid().bins(d) * (BINS[n - 1] / table.grid().bins(d));
    Grid grid =
        Grid.withBins(
            axes,
            IntStream.range(0, n)
                .map(d -> box.bins().length > 0 ? box.bins(d) : usual.applyAsInt(d))
                .toArray());
    Coverage.checkSize(grid, grid::size);
    return grid;
  }
}
