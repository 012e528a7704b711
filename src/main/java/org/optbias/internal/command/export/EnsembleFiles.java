package org.optbias.internal.command.export;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.format.gromacs.Coordinate;
import org.optbias.internal.format.gromacs.RunParameters;
import org.optbias.internal.format.plumed.GridFile;
import org.optbias.internal.format.plumed.RunInput;
import org.optbias.internal.format.plumed.StopRule;
import org.optbias.internal.passage.BiasGrid;
import org.optbias.internal.passage.EnsembleFolders;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Words;

/**
 * The files of the runs under one bias. Their equilibration is an ensemble of its own, in a
 * subfolder, with the wall around the start's basin in place of the bias.
 */
final class EnsembleFiles {
  private static final String PLUMED = "plumed.dat";
  private static final String TOPOLOGY = "topol.top";
  private static final String INDEX = "index.ndx";
  private static final String WALL = "wall.grid";
  private static final String EQUILIBRATION = "equilibration/";

  /** The names that no file of the user's may take. */
  private static final Set<String> RESERVED =
      Set.of(
          PLUMED,
          TOPOLOGY,
          INDEX,
          WALL,
          "conf.gro",
          "conf.pdb",
          "equilibration",
          "run.sh",
          "slurm.sh",
          "summary.json");

  /** A killed run loses at most this many rows. */
  private static final int ROWS_PER_FLUSH = 10;

  private final EnsemblePlan plan;
  private final GromacsSystem system;
  private final Map<String, Outputs.Content> files = new LinkedHashMap<>();
  private final @Nullable StockBias stock;

  /** The files of runs with these seeds, two for each. */
  EnsembleFiles(EnsemblePlan plan, GromacsSystem system, boolean plumed, int[] seeds, Notes notes) {
    this.plan = plan;
    this.system = system;
    ExportedBias bias = plan.bias();
    BiasGrid wall = BiasGrid.of(plan.basin().table(bias.fit().model().kt()), bias.fit().label());
    stock = plumed ? null : StockBias.of(bias, bias.grid(), system, notes);
    if (stock == null) {
      addPlumed(wall);
    } else {
      // How exactly the wall is tabulated matters to no result.
      addStock(stock, StockBias.of(bias, wall, system, new Notes()));
    }
    files.put(system.structureName(), RunInput.contents(system.structure().file()));
    Optional.ofNullable(system.index())
        .ifPresent(file -> files.put(INDEX, RunInput.contents(file)));
    RunParameters parameters = plan.parameters();
    for (int k = 0; k < seeds.length / 2; k++) {
      String name = Words.numbered(EnsembleFolders.RUN, k + 1, seeds.length / 2) + "/md.mdp";
      addText(
          EQUILIBRATION + name, parameters.equilibration(seeds[2 * k], plan.equilibrationSteps()));
      addText(
          name, parameters.production(seeds[2 * k + 1], plan.steps(), plumed ? 0 : plan.stride()));
    }
  }

  private void addText(String name, String text) {
    files.put(name, Outputs.Content.of(text));
  }

  private void addPlumed(BiasGrid wall) {
    ExportedBias bias = plan.bias();
    ModelFile fit = bias.fit();
    String cvs = String.join(",", bias.cvs());
    List<String> output = new ArrayList<>();
    output.add(
        "PRINT ARG="
            + cvs
            + ","
            + fit.label()
            + ".bias STRIDE="
            + plan.stride()
            + " FILE=COLVAR FMT="
            + StopRule.FORMAT);
    output.add(
        "FLUSH STRIDE=" + Math.min(Integer.MAX_VALUE, (long) ROWS_PER_FLUSH * plan.stride()));
    output.addAll(StopRule.actions(fit.target(), fit.model().grid().axes(), fit.label()));
    files.putAll(new RunInput(bias.input(), RESERVED, action -> true).files(output));
    addText(TOPOLOGY, system.topology().text());

    List<String> holding = new ArrayList<>();
    holding.add(fit.label() + ": EXTERNAL ARG=" + cvs + " FILE=../" + WALL);
    bias.energy()
        .ifPresent(
            label ->
                holding.add(
                    "PRINT ARG="
                        + label
                        + " STRIDE="
                        + Math.max(1, plan.equilibrationSteps() / 10)
                        + " FILE=.energy"));
    new RunInput(bias.input(), RESERVED, action -> !action.label().equals(fit.label()))
        .files(holding)
        .forEach((name, content) -> files.put(EQUILIBRATION + name, content));
    files.put(EQUILIBRATION + WALL, out -> GridFile.write(out, false, wall.table(), wall.column()));
  }

  private void addStock(StockBias bias, StockBias wall) {
    Map.of("", bias, EQUILIBRATION, wall)
        .forEach(
            (folder, terms) -> {
              addText(folder + TOPOLOGY, terms.topology().text());
              terms.tables().forEach((name, text) -> addText(folder + name, text));
            });
    // The runs do not read the grid, but their bias is found by it when they are read.
    files.put(ModelFile.BIAS_FILE, RunInput.contents(requireNonNull(plan.bias().grid().file())));
    List<Coordinate> coordinates = bias.coordinates();
    addText(
        "cvs.ndx",
        IntStream.range(0, coordinates.size())
            .mapToObj(d -> "[ cv" + d + " ]\n" + coordinates.get(d).numbers() + "\n")
            .collect(Collectors.joining()));
  }

  EnsemblePlan plan() {
    return plan;
  }

  /** The bias as terms of the topology; null if PLUMED carries it. */
  @Nullable StockBias stock() {
    return stock;
  }

  /** grompp's options for the shared files, from the folder of a run's equilibration. */
  String equilibrationOptions() {
    int warnings = plan.parameters().warnings();
    return "-c ../../"
        + system.structureName()
        + " "
        + options("../../", stock == null ? "../../" : "../")
        + (warnings > 0 ? " -maxwarn " + warnings : "");
  }

  /** grompp's options for the shared files, from a run's folder. */
  String productionOptions() {
    return options("../", "../");
  }

  private String options(String shared, String topology) {
    return "-r "
        + shared
        + system.structureName()
        + " -p "
        + topology
        + TOPOLOGY
        + (system.index() == null ? "" : " -n " + shared + INDEX);
  }

  void addTo(Outputs outputs, Path ensemble) {
    files.forEach(
        (name, content) ->
            outputs.add(ensemble.resolve(plan.bias().folder()).resolve(name), content));
  }
}
