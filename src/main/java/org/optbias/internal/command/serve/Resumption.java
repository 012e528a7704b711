package org.optbias.internal.command.serve;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.live.drive.LiveFit;
import org.optbias.internal.live.protocol.SimulatedSystem;
import org.optbias.internal.live.state.LiveSettings;
import org.optbias.internal.live.state.Recorder;
import org.optbias.internal.live.state.ServerState;
import org.optbias.internal.live.state.Setup;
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
      ServerState serverState, Recorder recorder, @Nullable LiveFit given, LiveSettings settings) {
    Model model = given == null ? null : given.estimate().problem().model();
    SimulatedSystem modelled =
        model == null ? null : new SimulatedSystem(model.grid().axes(), model.kt(), model.units());
    ServerState.Snapshot state = serverState.snapshot().orElse(null);
    if (state == null) {
      if (modelled != null) {
        recorder.establish(Setup.of(modelled, settings));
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
      stored.system().require(whose, modelled, "the model");
    } else {
      settings.require(stored.system(), whose);
      List<Axis> axes = stored.grid().axes();
      if (!Setup.of(
              new SimulatedSystem(axes, stored.system().kt(), stored.system().units()), settings)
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
          && !state.latest().settingsKey().equals(settings.settingsKey())) {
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
