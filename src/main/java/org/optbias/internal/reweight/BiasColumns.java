package org.optbias.internal.reweight;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.BiasKind;
import org.optbias.internal.format.plumed.HillsAction;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.Table;

/** Sorts the biases of one trajectory by how they enter its weights. */
final class BiasColumns {
  /**
   * A static bias.
   *
   * @param label its label
   * @param action its definition, if that is known and agrees with the column
   * @param column its printed energy, if any
   * @param formula its energy on any row, if known
   */
  record Fixed(
      String label,
      @Nullable Action action,
      @Nullable String column,
      @Nullable StaticBias formula) {}

  private final RunData run;
  private final Walker walker;
  private final Table table;
  private final List<GrowingBias> growing = new ArrayList<>();
  private final List<String> quasiStatic = new ArrayList<>();
  private final List<Fixed> fixed = new ArrayList<>();

  BiasColumns(RunData run, Walker walker) {
    this.run = run;
    this.walker = walker;
    table = walker.table();
    if (walker.logWeight() != null) {
      ServedTable.staticBiases(walker).forEach(this::addUnprinted);
      return;
    }
    List<String> labels = new ArrayList<>(labels(table.fields()));
    List<Action> unprinted = new ArrayList<>(walker.declaredBiases());
    unprinted.removeIf(action -> labels.contains(action.label()));
    for (GrowingBias bias : HillsPairing.of(walker, run.conditions().kt())) {
      growing.add(bias);
      labels.removeAll(bias.labels());
      Optional.ofNullable(bias.action()).ifPresent(own -> unprinted.remove(own.action()));
    }
    for (String label : labels) {
      Action action = walker.action(label).orElseGet(() -> anonymous(label, unprinted));
      unprinted.remove(action);
      addPrinted(label, action);
    }
    unprinted.forEach(this::addUnprinted);
    if (growing.isEmpty() && quasiStatic.isEmpty() && fixed.isEmpty()) {
      sayUnbiased();
    }
  }

  /** The labels that have a {@code .bias} or {@code .rbias} column. */
  static List<String> labels(List<String> fields) {
    return fields.stream()
        .filter(name -> name.endsWith(".bias") || name.endsWith(".rbias"))
        .map(name -> name.substring(0, name.lastIndexOf('.')))
        .distinct()
        .toList();
  }

  Walker walker() {
    return walker;
  }

  List<GrowingBias> growing() {
    return growing;
  }

  /** The labels of OPES and its like, whose printed bias is the log weight. */
  List<String> quasiStatic() {
    return quasiStatic;
  }

  List<Fixed> fixed() {
    return fixed;
  }

  /** Whether the bias changed during the run. */
  boolean changes() {
    return !growing.isEmpty() || !quasiStatic.isEmpty();
  }

  /** The columns that can be CVs, with their periods. */
  List<Axis> axes() {
    return walker.cvColumns().stream().map(run::axis).toList();
  }

  private boolean has(String column) {
    return table.fields().contains(column);
  }

  /** Whether a label is that of OPES, by its name or its components. */
  static boolean looksLikeOpes(Table table, String label) {
    return table.fields().contains(label + ".zed")
        || table.fields().contains(label + ".nker")
        || label.toLowerCase(Locale.ROOT).contains("opes");
  }

  private boolean grows(String label) {
    if (run.settings().removeBiases().contains(label)
        || run.settings().keepBiases().contains(label)) {
      return false;
    }
    BiasRise rise = BiasRise.of(table, axes(), label + ".bias", run.kt());
    return rise.grows() || (rise.moves() && HillsPairing.looksLikeMetad(label));
  }

  private GrowingBias withoutHills(List<String> labels, @Nullable Action action) {
    return new GrowingBias(
        labels,
        HillsAction.all(walker.input()).stream()
            .filter(own -> own.action().equals(action))
            .findFirst()
            .orElse(null),
        null,
        List.of());
  }

  /**
   * The action behind a column such as {@code @5.bias}: one without a label, or a wall's helper.
   */
  private @Nullable Action anonymous(String label, List<Action> unprinted) {
    if (!label.startsWith("@")) {
      return null;
    }
    for (Action action : unprinted) {
      Optional<StaticBias> formula = formula(action);
      if (formula.isPresent() && reproduces(formula.get(), label + ".bias")) {
        return action;
      }
    }
    List<Action> rest = unprinted.stream().filter(action -> formula(action).isEmpty()).toList();
    // Columns follow the order of their actions, unless what a column does rules that out.
    boolean changes =
        rest.size() > 1 && (has(label + ".rbias") || has(label + ".rct") || grows(label));
    return rest.stream()
        .filter(
            action ->
                !changes
                    || !Set.of(BiasKind.RESTRAINT, BiasKind.TABLE).contains(BiasKind.of(action)))
        .findFirst()
        .or(() -> rest.stream().findFirst())
        .orElse(null);
  }

  private Optional<StaticBias> formula(Action action) {
    return StaticBias.of(action, run::axis).filter(bias -> table.hasAll(bias.arguments()));
  }

  private boolean reproduces(StaticBias formula, String column) {
    return table.blocks().stream()
        .filter(block -> block.has(column))
        .allMatch(
            block ->
                formula.mismatch(block, column)
                    < 0.05 * run.kt() + 0.01 * Math.abs(Fields.max(block.column(column))));
  }

  private void addPrinted(String label, @Nullable Action action) {
    BiasKind kind = action == null ? BiasKind.NONE : BiasKind.of(action);
    boolean opes =
        (kind != BiasKind.HILLS && looksLikeOpes(table, label))
            || (action == null && !run.opesTables().isEmpty() && has(label + ".rct"));
    boolean driven =
        table.fields().stream()
            .anyMatch(
                name -> name.startsWith(label + ".") && name.matches(".*_(cntr|work|min|fict)"));
    if (kind == BiasKind.DRIVEN || (kind == BiasKind.NONE && driven)) {
      refuseDriven(label);
    } else if (action != null && (kind == BiasKind.RESTRAINT || kind == BiasKind.TABLE)) {
      addStatic(label, action);
    } else if (opes || (action != null && action.name().startsWith("OPES"))) {
      quasiStatic.add(label);
    } else if (kind == BiasKind.QUASI_STATIC && !has(label + ".rct")) {
      quasiStatic.add(label);
      run.notes()
          .warn(
              label
                  + " is taken as converged; until it is, its bias is no equilibrium weight. Use "
                  + Setting.SKIP
                  + " to leave that part out.");
    } else if (has(label + ".rbias")
        || has(label + ".rct")
        || kind == BiasKind.HILLS
        || grows(label)) {
      growing.add(withoutHills(List.of(label), action));
    } else {
      fixed.add(new Fixed(label, null, label + ".bias", null));
    }
  }

  private void addStatic(String label, Action action) {
    String column = label + ".bias";
    StaticBias formula = formula(action).orElse(null);
    if (formula != null && !reproduces(formula, column)) {
      run.notes()
          .warn(
              table.file()
                  + ": "
                  + column
                  + " does not follow from the "
                  + action.name()
                  + " in the input,"
                  + " so the printed values are used and that action is not.");
      fixed.add(new Fixed(label, null, column, null));
    } else {
      fixed.add(
          new Fixed(action.label().isEmpty() ? label : action.label(), action, column, formula));
    }
  }

  private void addUnprinted(Action action) {
    BiasKind kind = BiasKind.of(action);
    String label = action.label().isEmpty() ? action.name() : action.label();
    if (kind == BiasKind.RESTRAINT || kind == BiasKind.TABLE) {
      String helper = table.hasAll(List.of(label + "_bias")) ? label + "_bias" : null;
      fixed.add(new Fixed(label, action, helper, formula(action).orElse(null)));
    } else if (kind == BiasKind.DRIVEN) {
      refuseDriven(label);
    } else if (Optional.ofNullable(withoutHills(List.of(), action).action())
        .flatMap(own -> BiasWithoutHills.frozenGrid(own, table, run.notes()))
        .isPresent()) {
      growing.add(withoutHills(List.of(), action));
    } else {
      throw new InputException(
          table.file()
              + ": the run was biased by "
              + action.name()
              + (action.label().isEmpty()
                  ? ", but the file has no column for that bias"
                  : ", but the file has no column " + label + ".bias")
              + (kind == BiasKind.HILLS
                  ? " and not all its HILLS files are here"
                  : action.name().startsWith("OPES_METAD") ? " and there is no KERNELS file" : "")
              + "; add the missing files, or give ready-made weights with "
              + Setting.LOG_WEIGHT
              + walker.ifNotPrinted());
    }
  }

  private void refuseDriven(String label) {
    throw new InputException(
        table.file()
            + ": the bias "
            + label
            + " drives the system in time or through a hidden variable, so no weight makes its"
            + " samples an equilibrium; use a metadynamics, OPES, umbrella or unbiased run, or give"
            + " your own weights with "
            + Setting.LOG_WEIGHT);
  }

  private void sayUnbiased() {
    List<String> suspects =
        walker.cvColumns().stream()
            .filter(name -> name.matches("(?i).*(bias|weight|log_?w).*|l?w"))
            .toList();
    if (!suspects.isEmpty()) {
      run.notes()
          .doubt(
              table.file()
                  + " is taken as unbiased, although it has the column "
                  + Words.list(suspects)
                  + ". Give log weights with "
                  + Setting.LOG_WEIGHT
                  + ", or name a bias column <label>.bias.");
    } else if (walker.input() == null || !walker.input().named("INCLUDE").isEmpty()) {
      run.notes()
          .warn(
              table.file()
                  + " has no bias column and no HILLS, so it is taken as an unbiased run.");
    } else {
      run.notes().remark(table.file() + " is an unbiased run.");
    }
  }
}
