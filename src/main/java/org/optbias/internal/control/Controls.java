package org.optbias.internal.control;

import org.jspecify.annotations.Nullable;
import org.optbias.internal.model.PassageTimes;

/**
 * Solves one problem on the grid basis for one sigma after another. A search ends on values close
 * together, and these reuse the eliminations of those before. For one thread.
 */
public final class Controls {
  private final Problem problem;
  private GroundState.@Nullable Solved state;
  private @Nullable PassageTimes times;

  public Controls(Problem problem) {
    this.problem = problem;
  }

  /** The optimal bias at one sigma. */
  public Control at(double sigma) {
    return Control.of(problem, this::groundState, sigma, this::passageTimes);
  }

  private GroundState groundState(double sigma) {
    GroundState near = state == null ? null : state.near(problem.cost(), sigma);
    if (near != null) {
      return near;
    }
    // In three CVs an elimination is large, so the old one goes first.
    state = null;
    state = GroundState.solved(problem.generator(), problem.cost(), sigma);
    return state.state();
  }

  private PassageTimes passageTimes(double[] bias) {
    times = problem.passageTimes(bias, times);
    return times;
  }
}
