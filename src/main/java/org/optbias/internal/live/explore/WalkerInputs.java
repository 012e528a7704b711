package org.optbias.internal.live.explore;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.optbias.InputException;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.BiasKind;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.live.state.ServerState;
import org.optbias.internal.live.state.WalkerHistory;
import org.optbias.internal.reweight.Reweighting;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.reweight.Stretch;
import org.optbias.internal.reweight.Walker;
import org.optbias.internal.support.Notes;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Table;

/**
 * Finds the walkers' PLUMED input, so that the written {@code plumed.dat} has their definitions and
 * static biases.
 */
public final class WalkerInputs {
  private static final String ACTION = "OPTIMAL_BIAS";
  private static final int MOST_READ = 16;
  private static final long LARGEST_BYTES = 8 << 20;

  private WalkerInputs() {}

  /** The samples, with the input behind them if the server can read it. */
  static Reweighting describe(ServerState.Snapshot state, Samples samples, Notes notes) {
    List<PlumedInput> inputs = inputs(state, notes);
    List<String> fields = new ArrayList<>(samples.stretches().get(0).block().fields());
    List<Reweighting.Kept> kept = new ArrayList<>();
    PlumedInput input = null;
    if (!inputs.isEmpty()) {
      warnOfOtherBiases(inputs, notes);
      PlumedInput whole = inputs.get(0).forReplica(0);
      // Named as a printed bias, the action is left out of the new input with all that needs it.
      whole.named(ACTION).forEach(action -> fields.add(action.label() + ".bias"));
      input =
          whole.withActions(whole.actions().stream().filter(action -> !isOurs(action)).toList());
      others(input).stream()
          .filter(WalkerInputs::isStatic)
          .forEach(action -> kept.add(new Reweighting.Kept(action.label(), action)));
    }
    List<Walker> walkers = new ArrayList<>();
    for (Table table : tables(samples, fields)) {
      walkers.add(new Walker(table, input, List.of(), "logweight"));
    }
    return new Reweighting(samples, kept, walkers);
  }

  /** What in the walkers' inputs makes any result wrong, whether or not it rests on a model. */
  public static List<String> doubts(ServerState.Snapshot state) {
    Notes notes = new Notes();
    warnOfOtherBiases(inputs(state, new Notes()), notes);
    return notes.doubts();
  }

  private static List<PlumedInput> inputs(ServerState.Snapshot state, Notes notes) {
    List<String> cvs = Axis.names(state.setup().system().axes());
    return state.walkers().stream()
        .map(WalkerHistory.State::input)
        .distinct()
        .limit(MOST_READ)
        .flatMap(path -> read(path, cvs, notes).stream())
        .toList();
  }

  /** A table for each walker, in the order of their numbers, which have no gaps. */
  private static List<Table> tables(Samples samples, List<String> fields) {
    Map<Integer, List<Block>> blocks = new TreeMap<>();
    for (Stretch stretch : samples.stretches()) {
      blocks
          .computeIfAbsent(stretch.walker(), walker -> new ArrayList<>())
          .add(new Block(0, fields, Map.of(), stretch.block().columns(), stretch.size()));
    }
    return blocks.values().stream()
        .map(own -> new Table(Path.of(ColvarFile.FILE), own, true))
        .toList();
  }

  private static boolean isOurs(Action action) {
    return (action.name().equals(ACTION) && action.label().isEmpty())
        || (action.name().equals("LOAD")
            && String.valueOf(action.value("FILE")).contains("OptimalBias"));
  }

  private static Optional<PlumedInput> read(String path, List<String> cvs, Notes notes) {
    try {
      Path file = Path.of(path);
      return Files.isRegularFile(file) && Files.size(file) < LARGEST_BYTES
          ? Optional.of(PlumedInput.read(file, notes))
              .filter(
                  input ->
                      input.named(ACTION).stream()
                          .anyMatch(action -> fits(action.list("ARG"), cvs)))
          : Optional.empty();
    } catch (IOException | InputException | InvalidPathException e) {
      return Optional.empty();
    }
  }

  private static boolean fits(List<String> arguments, List<String> cvs) {
    return arguments.equals(cvs) || arguments.stream().anyMatch(name -> name.matches(".*[*(].*"));
  }

  private static List<Action> others(PlumedInput input) {
    return input.biases().stream().filter(action -> !action.name().equals(ACTION)).toList();
  }

  private static boolean isStatic(Action action) {
    return BiasKind.of(action) == BiasKind.RESTRAINT || BiasKind.of(action) == BiasKind.TABLE;
  }

  private static void warnOfOtherBiases(List<PlumedInput> inputs, Notes notes) {
    for (PlumedInput input : inputs) {
      others(input).stream()
          .filter(action -> !isStatic(action))
          .findFirst()
          .ifPresent(
              action ->
                  notes.doubt(
                      input.file()
                          + " also has "
                          + action.name()
                          + ", whose bias changes in time and is not removed, so F and every time"
                          + " are wrong. Run the walkers without it."));
    }
    if (inputs.stream()
            .flatMap(input -> Stream.of(input.forReplica(0), input.forReplica(1)))
            .map(WalkerInputs::others)
            .distinct()
            .count()
        > 1) {
      notes.doubt(
          "The walkers' inputs have different static biases, but their samples are pooled as one"
              + " system, so F and every time may be wrong. Give all walkers the same biases.");
    }
  }
}
