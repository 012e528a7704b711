package org.optbias.internal.live;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.model.Model;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/** Checks that a server's settings fit the state in its folder. */
final class Resumption {
  private Resumption() {}

  /**
   * Refuses settings that the stored samples cannot serve. A given model fixes the system of a new
   * folder.
   */
  static void prepare(
      Campaign campaign, Intake intake, @Nullable Fitted given, LiveSettings settings) {
    Model model = given == null ? null : given.estimate().problem().model();
    Physics modelled =
        model == null ? null : new Physics(model.grid().axes(), model.kt(), model.units());
    Campaign.Snapshot state = campaign.snapshot().orElse(null);
    if (state == null) {
      if (modelled != null) {
        intake.establish(Setup.of(modelled, settings));
      }
      return;
    }
    Setup stored = state.setup();
    String whose = "the run in " + settings.folder();
    if (!stored
        .target()
        .text()
        .replaceAll("\\s", "")
        .equals(settings.target().replaceAll("\\s", ""))) {
      throw new InputException(
          whose
              + " has the target "
              + Words.quote(stored.target().text())
              + "; give that one, or choose another "
              + Setting.SERVER_OUTPUT
              + " and add "
              + Setting.SERVER_RUN.with(settings.folder()));
    }
    if (modelled != null) {
      stored.physics().require(whose, modelled, "the model");
    } else {
      settings.require(stored.physics(), whose);
      List<Axis> axes = stored.grid().axes();
      if (!Setup.of(new Physics(axes, stored.physics().kt(), stored.physics().units()), settings)
          .grid()
          .axes()
          .equals(axes)) {
        throw new InputException(
            whose
                + " has the range "
                + Words.list(
                    axes.stream().map(axis -> axis.minText() + " to " + axis.maxText()).toList())
                + "; give that one, or choose another "
                + Setting.SERVER_OUTPUT);
      }
      if (state.explored() < 1000
          && state.latest().drives()
          && !state.latest().recipe().equals(settings.recipe())) {
        throw new InputException(
            whose
                + " drives by a given model, and has too few samples for one of its own; give the"
                + " same "
                + Setting.SERVER_RUN
                + " again");
      }
    }
    stored.check(settings);
  }
}
