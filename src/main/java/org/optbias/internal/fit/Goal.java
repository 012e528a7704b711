package org.optbias.internal.fit;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.control.Objective;
import org.optbias.internal.control.Problem;
import org.optbias.internal.formula.Expression;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * What the control is for. A problem needs the target or the cost.
 *
 * @param target the target, in the target language
 * @param cost the state cost, in place of the target's indicator
 * @param eta the weight of the squared force; NaN for the paper's 1 / (4 kT)
 * @param start where passages start; empty for the default
 */
public record Goal(@Nullable String target, @Nullable String cost, double eta, double[] start) {
  /** Without a target, passages end on the cheapest ground that has this much probability. */
  private static final double CHEAP_SHARE = 0.05;

  /** Conditions that name every CV that the goal needs. */
  List<String> conditions() {
    return Stream.concat(
            Optional.ofNullable(target).stream(),
            Optional.ofNullable(cost).map(text -> "(" + text + ")<0").stream())
        .toList();
  }

  /** The problem of reaching the goal in a model. */
  public Problem in(Model model, Notes notes) {
    if (target == null && cost == null) {
      throw new InputException(
          "a bias needs a goal; give " + Setting.TARGET + " or " + Setting.COST);
    }
    Grid grid = model.grid();
    Expression stateCost = cost == null ? null : Expression.parse(cost, grid.axes());
    Objective objective = new Objective(stateCost, Double.isNaN(eta) ? 1 : 4 * eta * model.kt());
    if (target != null) {
      return new Problem(model, new Region(target, grid.axes()), objective, start, notes);
    }
    Expression known = requireNonNull(stateCost);
    double[] mass = model.landscape().probabilities();
    double[] values =
        Fields.of(mass.length, node -> mass[node] > 0 ? known.at(grid.point(node)) : 0);
    int[] order = Fields.sortedBy(Fields.members(model.landscape().sampled()), values);
    double highest = values[order[order.length - 1]];
    int last = 0;
    for (double below = mass[order[0]];
        below < CHEAP_SHARE && values[order[last + 1]] < highest;
        below += mass[order[last]]) {
      last++;
    }
    int next = last;
    while (next < order.length - 1 && values[order[next]] <= values[order[last]] * (1 + 1e-9)) {
      next++;
    }
    double level = (values[order[last]] + values[order[next]]) / 2;
    if (!(level < highest)) {
      throw new InputException(
          Setting.COST.with(Words.quote(String.valueOf(cost)))
              + " must be a finite number that varies over the sampled region");
    }
    String cheap = "(" + cost + ")<=" + Words.number(level, 4);
    notes.remark(
        "No target was given, so passages end where "
            + cheap
            + ". Choose with "
            + Setting.TARGET
            + ".");
    int costliest =
        Fields.sortedBy(
            order, Fields.of(mass.length, node -> -mass[node] * (values[node] - level)))[0];
    return new Problem(
        model,
        new Region(cheap, grid.axes()),
        objective,
        start.length > 0 ? start : grid.point(costliest),
        notes);
  }
}
