package org.optbias.internal.command.export;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.simple.RandomSource;
import org.optbias.InputException;
import org.optbias.internal.files.Lines;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.files.ScratchFolder;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.format.gromacs.Coordinate;
import org.optbias.internal.format.gromacs.Mdp;
import org.optbias.internal.format.gromacs.RunParameters;
import org.optbias.internal.format.gromacs.Structure;
import org.optbias.internal.format.gromacs.Topology;
import org.optbias.internal.format.gromacs.TopologyScan;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.format.plumed.RunInput;
import org.optbias.internal.format.plumed.StopRule;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Units;
import org.optbias.internal.passage.BiasGrid;
import org.optbias.internal.passage.BiasedModel;
import org.optbias.internal.report.Outcome;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Summary;
import org.optbias.internal.support.Words;

/** Writes the folder for an ensemble of GROMACS runs under a fitted bias. */
public final class ExportJob {
  /** The names that no file of the user's may take in the ensemble's folder. */
  private static final Set<String> OUR_FILES =
      Set.of("plumed.dat", "conf.gro", "conf.pdb", "topol.top", "index.ndx", "run.sh", "slurm.sh");

  /**
   * The default length in predicted passage times, for runs that stop on arrival and ones that
   * cannot.
   */
  private static final double STOPPED_LENGTH = 30;

  private static final double UNSTOPPED_LENGTH = 8;

  private final ExportSettings settings;
  private final Notes notes = new Notes();
  private final Summary summary = new Summary();
  private final ModelFile fit;
  private final Units units;
  private final Path grid;
  private final PlumedInput input;
  private final Structure structure;

  /** Each adds some files to the outputs, given the folder. */
  private final List<BiConsumer<Outputs, Path>> files = new ArrayList<>();

  private ExportJob(ExportSettings settings) {
    this.settings = settings;
    fit = ModelFile.read(settings.fit());
    units = fit.model().units();
    if (units.natural()) {
      throw new InputException(
          "the fit is in natural units, which GROMACS does not have; fit a run in physical units");
    }
    grid = ModelFile.folder(settings.fit()).resolve(ModelFile.BIAS_FILE);
    Path script = grid.resolveSibling("plumed.dat");
    input = PlumedInput.read(script, notes);
    List<String> undefined =
        Axis.names(fit.model().grid().axes()).stream().filter(cv -> !input.defines(cv)).toList();
    if (!undefined.isEmpty()) {
      throw new InputException(
          script
              + ": does not define "
              + Words.list(undefined)
              + "; fill in the lines marked FILL IN");
    }
    if (Lines.head(script, Integer.MAX_VALUE).stream()
        .anyMatch(
            line ->
                line.startsWith("# FILL IN")
                    && !input.defines(line.replaceFirst("# FILL IN +(\\S+):.*", "$1")))) {
      throw new InputException(
          script
              + ": lacks a static bias that the model includes; fill in the lines marked FILL IN");
    }
    structure = Structure.read(settings.files().structureFile());
  }

  /** Checks the system against the fit, and prepares the ensemble. */
  public static Outcome run(ExportSettings settings) {
    return new ExportJob(settings).export();
  }

  /** Exports a fit that has no folder. The outcome holds all that it needs of the fit's files. */
  public static Outcome viaScratchFolder(Consumer<Path> fit, Function<Path, Outcome> job) {
    try (ScratchFolder scratch = new ScratchFolder()) {
      fit.accept(scratch.path());
      try {
        return job.apply(scratch.path());
      } catch (InputException e) {
        throw new InputException(
            String.valueOf(e.getMessage()).replace(scratch.path() + File.separator, "the fit's "),
            e);
      }
    }
  }

  private Outcome export() {
    summary.line(
        "An ensemble of "
            + Words.count(settings.runs(), "GROMACS run")
            + " toward "
            + fit.target().text());
    fit.describe(summary);
    Mdp mdp = Mdp.read(settings.files().parameterFile());
    Topology topology = Topology.read(settings.files().topologyFile(), mdp);
    TopologyScan scan = new TopologyScan(topology);
    List<String> missing =
        scan.missing().stream()
            .filter(name -> scan.hasForceField() || !name.contains(".ff/"))
            .toList();
    if (!missing.isEmpty()) {
      notes.warn(
          topology.file()
              + " includes "
              + Words.list(missing)
              + ", which is neither beside it nor in GROMACS's library here. The runs need it in"
              + " theirs.");
    }
    StockBias stock =
        settings.plumed() ? null : StockBias.of(fit, input, structure, topology, scan, notes);
    double passage = predictedTime();
    double length =
        units.span(
            Setting.MAX_TIME.toString(),
            settings.length(),
            passage * (stock == null ? STOPPED_LENGTH : UNSTOPPED_LENGTH));
    double ps = units.inPicoseconds();
    RunParameters parameters =
        new RunParameters(
            mdp,
            fit.model().kt() / units.boltzmann(),
            Math.min(passage, length) * ps,
            length * ps,
            stock != null,
            notes);
    String grompp = addSystem(stock == null ? topology : stock.topology(), parameters);
    String script = stock == null ? addPlumed(parameters, grompp) : addStock(stock, grompp);
    files.add(
        (outputs, folder) ->
            outputs
                .addScript(folder.resolve("run.sh"), script)
                .addScript(folder.resolve("slurm.sh"), RunScripts.slurm(settings.runs(), folder)));
    summary
        .row(
            "Bias",
            stock == null
                ? "PLUMED's EXTERNAL; each run stops on arrival"
                : stock.description() + "; without PLUMED, no run stops on arrival")
        .row("Predicted passage", units.describeTime(passage))
        .row(
            "Longest run",
            units.describeTime(parameters.length() / ps)
                + ", with the CVs every "
                + units.describeTime(parameters.interval() / ps))
        .put("runs", settings.runs())
        .put("plumed", settings.plumed())
        .put("mfpt_predicted", passage)
        .put("max_time", parameters.length() / ps)
        .put("stride", parameters.stride())
        .put("samples", 0)
        .put("effective_samples", 0);
    return Outcome.of(summary, notes, this::write);
  }

  /** The model's passage time from the structure, which must be outside the target. */
  private double predictedTime() {
    Grid nodes = fit.model().grid();
    BiasedModel model = BiasedModel.of(fit, BiasGrid.read(grid, notes), notes);
    double[] point = StartingPoint.of(Axis.names(nodes.axes()), input, structure).orElse(null);
    summary.put("structure_cvs", point);
    if (point == null) {
      notes.warn(
          "The structure's CVs are unknown, so it may already be in the target. CVs other than"
              + " plain distances, angles and torsions need 'plumed driver' on the path, and no"
              + " masses.");
      return model.passage().time();
    }
    String place = structure.file() + ": with " + nodes.describe(point) + ", the structure is ";
    if (fit.target().contains(point)) {
      throw new InputException(
          place
              + "already in the target "
              + Words.quote(fit.target().text())
              + "; start from one near "
              + nodes.describe(fit.start()));
    }
    summary.row("Structure", nodes.describe(point));
    double time = nodes.contains(point) ? model.times().at(point) : Double.NaN;
    if (!(time > 0)) {
      notes.warn(
          place
              + "off the sampled ground, where the bias is only continued. Start from one near "
              + nodes.describe(fit.start())
              + ".");
    }
    return time > 0 ? time : model.passage().time();
  }

  /** Adds the system's files and each run's parameters, and returns grompp's options for them. */
  private String addSystem(Topology topology, RunParameters parameters) {
    String conformation = Structure.isPdb(structure.file()) ? "conf.pdb" : "conf.gro";
    Optional<Path> index = settings.files().indexFile();
    add(conformation, out -> Files.copy(structure.file(), out));
    add("topol.top", Outputs.Content.of(topology.text()));
    index.ifPresent(file -> add("index.ndx", out -> Files.copy(file, out)));
    // Seeds differ within an ensemble, and with the seed between ensembles.
    int[] seeds =
        RandomSource.SPLIT_MIX_64
            .create(settings.seed())
            .ints(1, Integer.MAX_VALUE)
            .distinct()
            .limit(settings.runs())
            .toArray();
    for (int k = 0; k < seeds.length; k++) {
      add(
          Words.numbered("run-", k + 1, seeds.length) + "/md.mdp",
          Outputs.Content.of(parameters.text(seeds[k])));
    }
    if (parameters.warnings() > 0) {
      notes.remark(
          "Each run draws new velocities, of which grompp warns under Parrinello-Rahman coupling,"
              + " so it gets -maxwarn 1. Start from an equilibrated structure.");
    }
    return "-c ../"
        + conformation
        + " -r ../"
        + conformation
        + " -p ../topol.top"
        + (index.isPresent() ? " -n ../index.ndx" : "")
        + (parameters.warnings() > 0 ? " -maxwarn " + parameters.warnings() : "");
  }

  private String addPlumed(RunParameters parameters, String grompp) {
    List<String> actions = new ArrayList<>();
    actions.add(
        "PRINT ARG="
            + String.join(",", Axis.names(fit.model().grid().axes()))
            + ","
            + fit.label()
            + ".bias STRIDE="
            + parameters.stride()
            + " FILE=COLVAR FMT=%.8g");
    actions.add("FLUSH STRIDE=" + parameters.stride());
    actions.addAll(
        StopRule.actions(
            fit.target(), fit.model().grid().axes(), fit.label(), parameters.stride()));
    RunInput script = new RunInput(input, OUR_FILES, action -> true);
    files.add((outputs, folder) -> script.addTo(outputs, folder, actions));
    return RunScripts.local(settings.runs(), grompp, RunScripts.untilArrival());
  }

  private String addStock(StockBias stock, String grompp) {
    stock.tables().forEach((name, text) -> add(name, Outputs.Content.of(text)));
    // The runs do not read the grid, but 'optbias passages' finds their bias by it.
    add(ModelFile.BIAS_FILE, RunInput.contents(grid));
    List<Coordinate> coordinates = stock.coordinates();
    add(
        "cvs.ndx",
        Outputs.Content.of(
            IntStream.range(0, coordinates.size())
                .mapToObj(d -> "[ cv" + d + " ]\n" + coordinates.get(d).numbers() + "\n")
                .collect(Collectors.joining())));
    return RunScripts.local(
        settings.runs(),
        grompp,
        RunScripts.withoutPlumed(stock, fit.model().grid().axes(), units.inPicoseconds()));
  }

  private void add(String name, Outputs.Content content) {
    files.add((outputs, folder) -> outputs.add(folder.resolve(name), content));
  }

  private void write(Path folder, boolean force) {
    ModelFile.checkApart(folder);
    // Finished runs would be taken for those of the new bias, so not even overwriting allows this.
    try (Stream<Path> started =
        Files.isDirectory(folder)
            ? Files.find(folder, 2, (file, attributes) -> file.endsWith("output.log"))
            : Stream.empty()) {
      if (started.findAny().isPresent()) {
        throw new InputException(
            folder
                + ": holds runs that have started; choose another "
                + Setting.OUTPUT
                + ", or remove them");
      }
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(folder + ": cannot be read; check its permissions", e);
    }
    Outputs outputs = new Outputs();
    files.forEach(file -> file.accept(outputs, folder));
    outputs.writeFolder(folder, force);
  }
}
