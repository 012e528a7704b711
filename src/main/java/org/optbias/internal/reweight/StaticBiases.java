package org.optbias.internal.reweight;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.optbias.InputException;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.BiasKind;
import org.optbias.internal.format.plumed.GridFile;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Limits;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/**
 * Sorts the static biases of a run: those that all trajectories share either stay in the free
 * energy or are removed, and those that differ make the trajectories windows for WHAM.
 */
final class StaticBiases {
  /** A smooth bias is exactly zero on fewer rows than this share, and a wall on more. */
  private static final double INSIDE_WALL = 0.01;

  private final RunData run;
  private final Notes notes;
  private final List<BiasColumns> walkers;
  private final List<Reweighting.Kept> kept = new ArrayList<>();
  private final List<List<StaticBias>> windows = new ArrayList<>();
  private final List<RemovalCheck.Removed> removed = new ArrayList<>();

  StaticBiases(RunData run, List<BiasColumns> walkers) {
    this.run = run;
    this.walkers = walkers;
    notes = run.notes();
    walkers.forEach(walker -> windows.add(new ArrayList<>()));
  }

  /** The biases that stay in the free energy. */
  List<Reweighting.Kept> kept() {
    return kept;
  }

  /** For each trajectory, the biases that are its own. */
  List<List<StaticBias>> windows() {
    return windows;
  }

  /** Doubts the removal of a bias that the samples cannot do without. */
  void check(Samples samples) {
    if (!removed.isEmpty()) {
      new RemovalCheck(samples, run.kt(), notes).check(removed);
    }
  }

  void sort(List<LogWeights> ledgers, boolean keepRestraints) {
    List<String> labels =
        walkers.stream()
            .flatMap(walker -> walker.fixed().stream())
            .map(BiasColumns.Fixed::label)
            .toList();
    Stream.concat(run.settings().keepBiases().stream(), run.settings().removeBiases().stream())
        .filter(label -> !labels.contains(label))
        .findFirst()
        .ifPresent(
            label -> {
              throw new InputException(
                  Words.quote(label)
                      + " is not a static bias of this run; "
                      + (labels.isEmpty()
                          ? "it has none"
                          : "they are " + Words.list(new LinkedHashSet<>(labels))));
            });
    List<List<BiasColumns.Fixed>> rest =
        walkers.stream()
            .<List<BiasColumns.Fixed>>map(walker -> new ArrayList<>(walker.fixed()))
            .toList();
    for (BiasColumns.Fixed bias : walkers.get(0).fixed()) {
      List<BiasColumns.Fixed> twins = new ArrayList<>(List.of(bias));
      for (int w = 1; w < walkers.size() && twins.size() == w; w++) {
        int other = w;
        rest.get(w).stream()
            .filter(twin -> same(bias, other, twin))
            .findFirst()
            .ifPresent(twins::add);
      }
      if (twins.size() == walkers.size()) {
        IntStream.range(0, twins.size()).forEach(w -> rest.get(w).remove(twins.get(w)));
        settle(
            keepRestraints
                ? twins
                : IntStream.range(0, twins.size())
                    .mapToObj(w -> withGrid(walkers.get(w).walker(), twins.get(w)))
                    .toList(),
            ledgers,
            keepRestraints);
      }
    }
    for (int w = 0; w < walkers.size(); w++) {
      for (BiasColumns.Fixed bias : rest.get(w)) {
        windows.get(w).add(formulaForWham(walkers.get(w), bias));
      }
    }
  }

  /** An EXTERNAL that is not printed, with the grid that it read if that is at hand. */
  private BiasColumns.Fixed withGrid(Walker walker, BiasColumns.Fixed bias) {
    Action action = bias.action();
    PlumedInput input = walker.input();
    if (bias.column() != null
        || action == null
        || input == null
        || !action.name().equals("EXTERNAL")
        || action.hasFlag("NOSPLINE")
        || action.hasFlag("SPARSE")) {
      return bias;
    }
    double scale = action.value("SCALE") == null ? 1 : action.number("SCALE");
    return action.list("FILE").stream()
        .findFirst()
        .flatMap(input::resolve)
        .filter(file -> action.list("ARG").size() <= Limits.MODEL_CVS && Double.isFinite(scale))
        .map(file -> StaticBias.of(GridFile.read(file, notes), scale))
        .filter(grid -> walker.table().hasAll(grid.arguments()))
        .map(grid -> new BiasColumns.Fixed(bias.label(), action, null, grid))
        .orElse(bias);
  }

  private Optional<StaticBias> harmonic(BiasColumns walker, BiasColumns.Fixed bias) {
    String column = bias.column();
    Table table = walker.walker().table();
    if (column == null || !table.hasAll(List.of(column))) {
      return Optional.empty();
    }
    Block longest = Collections.max(table.blocks(), Comparator.comparingInt(Block::rows));
    List<Axis> axes = walker.axes();
    // One CV at a time first: a fit on CVs that the restraint ignores extrapolates their noise.
    return Stream.concat(axes.stream().map(List::of), Stream.of(axes))
        .flatMap(subset -> StaticBias.harmonic(longest, column, subset, run.kt()).stream())
        .findFirst();
  }

  private boolean same(BiasColumns.Fixed first, int walker, BiasColumns.Fixed second) {
    BiasColumns leader = walkers.get(0);
    Table table = walkers.get(walker).walker().table();
    Action a = first.action();
    Action b = second.action();
    if (a != null && b != null) {
      boolean alike =
          a.name().equals(b.name()) && Set.copyOf(a.words()).equals(Set.copyOf(b.words()));
      // Equal words can still name different files or differently defined arguments.
      if (!alike || first.formula() != null || first.column() == null || second.column() == null) {
        return alike;
      }
    }
    String column = first.column();
    if (column == null || !column.equals(second.column())) {
      return false;
    }
    return agree(leader, first, column, leader.walker().table().blocks(), table.blocks());
  }

  private boolean agree(
      BiasColumns walker,
      BiasColumns.Fixed bias,
      String column,
      List<Block> first,
      List<Block> second) {
    Optional<StaticBias> formula = harmonic(walker, bias);
    if (formula.isPresent()) {
      return Stream.concat(first.stream(), second.stream())
          .allMatch(
              block ->
                  block.has(column)
                      && block.columns().keySet().containsAll(formula.get().arguments())
                      && formula.get().mismatch(block, column)
                          < 0.05 * run.kt() + 0.01 * Math.abs(Fields.max(block.column(column))));
    }
    return new BiasComparison(walker.axes(), column).agree(first, second, run.kt());
  }

  /** Windows that were pasted into one file would pass for one run. */
  private void requireOneBias(BiasColumns walker, BiasColumns.Fixed bias) {
    String column = bias.column();
    Table table = walker.walker().table();
    if (column == null || bias.formula() != null || !table.hasAll(List.of(column))) {
      return;
    }
    List<Block> blocks =
        table.blocks().stream().filter(block -> block.rows() >= 100).limit(20).toList();
    for (int b = 1; b < blocks.size(); b++) {
      if (!agree(walker, bias, column, blocks.subList(0, 1), blocks.subList(b, b + 1))) {
        throw new InputException(
            table.file()
                + ", line "
                + blocks.get(b).line()
                + ": "
                + column
                + " is a different bias from here"
                + " on, as in another umbrella window; give each window a file of its own");
      }
    }
  }

  private void settle(
      List<BiasColumns.Fixed> twins, List<LogWeights> ledgers, boolean keepRestraints) {
    IntStream.range(0, twins.size()).forEach(w -> requireOneBias(walkers.get(w), twins.get(w)));
    BiasColumns.Fixed bias = twins.get(0);
    Action action = bias.action();
    String name = bias.label() + (action == null ? "" : " (" + action.name() + ")");
    boolean known =
        twins.stream().allMatch(twin -> twin.column() != null || twin.formula() != null);
    boolean restraint = action != null && BiasKind.of(action) == BiasKind.RESTRAINT;
    boolean asked = run.settings().removeBiases().contains(bias.label());
    if (run.settings().keepBiases().contains(bias.label())
        || (keepRestraints && !asked && (restraint || !known))) {
      kept.add(new Reweighting.Kept(bias.label(), action));
      notes.remark("The static bias " + name + " stays in the free energy.");
      IntStream.range(0, twins.size())
          .forEach(w -> doubtIfOnlyInPart(walkers.get(w).walker().table(), twins.get(w)));
    } else if (!known) {
      kept.add(new Reweighting.Kept(bias.label(), action));
      String message =
          "The static bias "
              + name
              + " cannot be removed and stays in the free energy, because neither its energy nor"
              + " what gives it is at hand.";
      if (restraint) {
        notes.warn(message);
      } else {
        notes.doubt(
            message
                + " Put its grid beside the input and print its arguments, or add "
                + Setting.KEEP_BIAS.with(bias.label())
                + " if it is part of the system.");
      }
    } else {
      IntStream.range(0, twins.size())
          .forEach(w -> remove(walkers.get(w).walker().table(), twins.get(w), ledgers.get(w)));
      removed.add(
          new RemovalCheck.Removed(
              bias.label(),
              stretch -> energy(twins.get(stretch.walker()), stretch.block()),
              restraint || (action == null && isLikeWall(bias)),
              !asked && mayBePotential(bias)));
      if (keepRestraints && !asked) {
        notes.warn(
            "The static bias "
                + name
                + " is reweighted away and is not in the written plumed.dat. If it is a wall that"
                + " the new run will have too, add "
                + Setting.KEEP_BIAS.with(bias.label())
                + ".");
      } else {
        notes.remark("The static bias " + name + " is reweighted away.");
      }
    }
  }

  /** A bias that stays is part of the system, which must then be the same in every part. */
  private void doubtIfOnlyInPart(Table table, BiasColumns.Fixed bias) {
    String column = bias.column();
    if (column != null
        && table.blocks().stream()
            .anyMatch(block -> block.has(column) && Fields.max(block.column(column)) != 0)) {
      table.blocks().stream()
          .filter(block -> !block.has(column))
          .findFirst()
          .ifPresent(
              block ->
                  notes.doubt(
                      table.place(block)
                          + " has no column "
                          + column
                          + ". If that bias was off there, the result mixes two systems. Keep only"
                          + " the parts of one."));
    }
  }

  /** Whether a column that no input explains is a restraint, or zero inside some region. */
  private boolean isLikeWall(BiasColumns.Fixed bias) {
    Table table = walkers.get(0).walker().table();
    long zeros =
        table.blocks().stream()
            .mapToLong(
                block ->
                    IntStream.range(0, block.rows())
                        .mapToDouble(energy(bias, block))
                        .filter(value -> value == 0)
                        .count())
            .sum();
    return (double) zeros > INSIDE_WALL * (double) table.rows()
        || harmonic(walkers.get(0), bias).isPresent();
  }

  /** The toy programs of PLUMED take their potential from a BIASVALUE or an EXTERNAL. */
  private boolean mayBePotential(BiasColumns.Fixed bias) {
    Action action = bias.action();
    return action == null
        ? harmonic(walkers.get(0), bias).isEmpty()
        : Set.of("BIASVALUE", "EXTERNAL").contains(action.name());
  }

  private static IntToDoubleFunction energy(BiasColumns.Fixed bias, Block block) {
    String column = bias.column();
    StaticBias formula = bias.formula();
    if (column != null && block.has(column)) {
      double[] printed = block.column(column);
      return row -> printed[row];
    }
    return column == null && formula != null ? formula.on(block) : row -> 0;
  }

  private void remove(Table table, BiasColumns.Fixed bias, LogWeights ledger) {
    StaticBias formula = bias.formula();
    if (bias.column() != null) {
      ledger.removeColumn(bias.column(), notes);
    } else if (formula != null) {
      for (int b = 0; b < table.blocks().size(); b++) {
        ledger.remove(b, formula.on(table.blocks().get(b)), row -> 0);
      }
    }
  }

  private StaticBias formulaForWham(BiasColumns walker, BiasColumns.Fixed bias) {
    requireOneBias(walker, bias);
    return Optional.ofNullable(bias.formula())
        .or(() -> harmonic(walker, bias))
        .orElseThrow(
            () ->
                new InputException(
                    walker.walker().file()
                        + ": its static bias "
                        + bias.label()
                        + " differs from the other files', so they are not one run. WHAM must"
                        + " evaluate each bias on every file, and this one is not a harmonic"
                        + " restraint or a wall on printed CVs; add each window's plumed.dat, or"
                        + " give the files one at a time"));
  }
}
