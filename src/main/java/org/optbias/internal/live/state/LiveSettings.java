package org.optbias.internal.live.state;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.control.Strength;
import org.optbias.internal.fit.FitSettings;
import org.optbias.internal.fit.Goal;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Region;
import org.optbias.internal.grid.Units;
import org.optbias.internal.live.protocol.SimulatedSystem;
import org.optbias.internal.read.Conditions;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.reweight.Skip;
import org.optbias.internal.support.Setting;
import org.optbias.internal.table.Columns;
import org.optbias.internal.table.TableHints;

/**
 * What the user wants of a server.
 *
 * @param fit the settings of its fits; they have a target
 * @param run the run that stands in for exploring, or else only the conditions to expect
 * @param startRegion where passages start; null for the core of the start's well
 * @param tolerance the relative error of the target's probability at which exploring ends
 * @param cap the height in kT up to which exploring flattens F; NaN to follow the barrier
 * @param ladder what is wanted of the flooding ladder; null to drive by the optimal bias
 * @param host the address to listen on
 * @param port the port; 0 for a free one
 * @param folder where everything is written
 * @param force whether the folder may hold other files, and a damaged journal may be cut
 * @param threads the threads of a fit; 0 for all cores
 * @param command what the report gives as its origin
 * @param events receives a line for each thing that happens
 */
public record LiveSettings(
    FitSettings fit,
    RunSettings run,
    @Nullable String startRegion,
    double tolerance,
    double cap,
    @Nullable LadderSettings ladder,
    String host,
    int port,
    Path folder,
    boolean force,
    int threads,
    String command,
    Consumer<String> events) {
  private static final Pattern PLAIN = Pattern.compile("[-+*/^<>=!&|:,.()\\s\\w]*");
  private static final Pattern NAME =
      Pattern.compile("(?<![\\w.])(?!(?i:and|or|not|deg|degrees)\\b)[A-Za-z_][\\w.]*+(?!\\s*\\()");

  public String target() {
    String target = fit.goal().target();
    if (target == null) {
      throw new InputException("a server needs " + Setting.TARGET + ", where its passages end");
    }
    return target;
  }

  /** Whether the model comes from a run or a formula, so that nothing is explored. */
  public boolean hasModel() {
    return !run.paths().isEmpty()
        || !run.columns().isEmpty()
        || run.potential() != null
        || run.surface() != null;
  }

  /** Refuses what is wrong whatever the walkers turn out to be. */
  public void check() {
    checkSyntax(target());
    checkSyntax(Objects.requireNonNullElse(startRegion, "0<1"));
    fit.strength().check(Units.DEFAULT);
    fit.check();
    if (ladder != null) {
      ladder.leastRest(Units.DEFAULT);
    }
    if (port < 0 || port > 65_535) {
      throw new InputException(Setting.PORT + " must be from 0 to 65535, not " + port);
    }
    if (hasModel()) {
      return;
    }
    skip(Units.DEFAULT);
    if (fit.dynamics().projections()
        || fit.dynamics().energy() != null
        || run.logWeight() != null
        || !run.hints().equals(TableHints.NONE)
        || !run.keepBiases().isEmpty()
        || !run.removeBiases().isEmpty()) {
      throw new InputException(
          "an option describes a run's files, but there is no run; add "
              + Setting.SERVER_RUN
              + " RUN or leave it out");
    }
  }

  /** The CVs are not known yet, so every plain word in a condition is taken for one. */
  private static void checkSyntax(String condition) {
    if (PLAIN.matcher(condition).matches() && !condition.matches("(?s).*\\b\\d+[A-Za-z_].*")) {
      Region.columnsIn(
          condition, NAME.matcher(condition).results().map(MatchResult::group).distinct().toList());
    }
  }

  /** The opening part of the exploration that is left out of F. */
  public Skip skip(Units units) {
    return Skip.parse(Objects.requireNonNullElse(run.skip(), "10%"), units);
  }

  /** Refuses a system that differs from what the options say. */
  public void require(SimulatedSystem found, String whose) {
    Conditions.Given given = run.given();
    Units units =
        new Units(
            Objects.requireNonNullElse(given.energyUnit(), found.units().energy()),
            Objects.requireNonNullElse(given.timeUnit(), found.units().time()),
            found.units().natural());
    double kt =
        !Double.isNaN(given.kt())
            ? given.kt()
            : Double.isNaN(given.temperature())
                ? found.kt()
                : given.temperature() * units.boltzmann();
    List<Axis> axes =
        (run.cvs().isEmpty() ? Axis.names(found.axes()) : run.cvs())
            .stream()
                .map(
                    name ->
                        Stream.concat(run.periods().stream(), found.axes().stream())
                            .filter(axis -> axis.name().equals(name))
                            .findFirst()
                            .orElse(Axis.open(name)))
                .toList();
    new SimulatedSystem(axes, kt, units).require("the server's command line", found, whose);
  }

  /** The settings that a driving plan follows from. Where they change, the plan is made again. */
  public String settingsKey() {
    Goal goal = fit.goal();
    Strength strength = fit.strength();
    return String.join(
        "|",
        ladder != null
            ? "ladder"
            : strength.passageTime() + "|" + strength.speedup() + "|" + strength.sigma(),
        String.valueOf(goal.cost()),
        Double.toString(goal.eta()),
        Arrays.toString(goal.start()),
        String.valueOf(startRegion),
        Double.toString(tolerance),
        Double.toString(cap),
        fit.basis().name(),
        Arrays.toString(fit.dynamics().diffusion()),
        run.columns().isEmpty() ? run.paths().toString() : Columns.fingerprint(run.columns()),
        String.valueOf(run.potential()),
        String.valueOf(run.surface()));
  }
}
