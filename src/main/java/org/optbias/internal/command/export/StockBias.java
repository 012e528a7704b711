package org.optbias.internal.command.export;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.optbias.InputException;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.format.gromacs.BondedTable;
import org.optbias.internal.format.gromacs.Cmap;
import org.optbias.internal.format.gromacs.Coordinate;
import org.optbias.internal.format.gromacs.Structure;
import org.optbias.internal.format.gromacs.Topology;
import org.optbias.internal.format.gromacs.TopologyScan;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.PlainCvs;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.passage.BiasGrid;
import org.optbias.internal.reweight.StaticBias;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Words;

/**
 * A bias as terms of a topology, for GROMACS without PLUMED. The terms go under intermolecular
 * interactions, which number the atoms as PLUMED does and so touch one copy of a molecule alone.
 *
 * @param topology the topology with those terms
 * @param tables the files for mdrun's -tableb, by name
 * @param coordinates the CVs
 * @param description what carries the bias, in words
 */
public record StockBias(
    Topology topology,
    Map<String, String> tables,
    List<Coordinate> coordinates,
    String description) {

  /**
   * The terms for every bias in a fit's PLUMED input, walls included, with a grid in place of its
   * own.
   */
  public static StockBias of(ExportedBias bias, BiasGrid own, GromacsSystem system, Notes notes) {
    ModelFile fit = bias.fit();
    PlumedInput input = bias.input();
    Structure structure = system.structure();
    Topology topology = system.topology();
    TopologyScan scan = system.scan();
    List<Axis> axes = fit.model().grid().axes();
    List<Coordinate> coordinates = new ArrayList<>();
    for (Axis axis : axes) {
      String definition = input.labelled(axis.name()).map(Action::text).orElse(axis.name());
      coordinates.add(
          PlainCvs.of(axis.name(), input, structure)
              .orElseThrow(
                  () ->
                      refusal(
                          Words.quote(definition)
                              + " is not a plain DISTANCE, ANGLE or TORSION of real atoms")));
    }
    if (coordinates.stream()
        .anyMatch(coordinate -> coordinate.isDistance() && !coordinate.periodic())) {
      throw refusal("the distance has NOPBC, and a bonded term takes the nearest image");
    }
    ToDoubleFunction<double[]> energy = energy(fit, input, own, notes);
    List<String> terms = new ArrayList<>(List.of("", "; The bias, written by optbias"));
    if (scan.lineOf("intermolecularinteractions") < 0) {
      terms.add("[ intermolecular_interactions ]");
    }
    if (coordinates.size() == 1) {
      BondedTable table =
          new BondedTable(coordinates.get(0), axes.get(0), structure.diameter(), energy);
      terms.addAll(table.term());
      int atoms = coordinates.get(0).atoms().size();
      return new StockBias(
          topology.with(
              scan.lineAfterAtoms(atoms)
                  .orElseThrow(
                      () ->
                          refusal(
                              "a table needs a molecule of "
                                  + atoms
                                  + " atoms whose definition is at hand")),
              Stream.concat(
                      Stream.of("; Written by optbias: this idle term makes mdrun load the table"),
                      table.idleTerm().stream())
                  .toList(),
              terms),
          Map.of(table.name(), table.text()),
          coordinates,
          "the bonded table " + table.name());
    }
    Cmap cmap = Cmap.of(chain(coordinates, axes), fit.model().grid(), energy, notes);
    checkRoom(topology, scan, notes);
    terms.addAll(cmap.term());
    List<String> types = cmap.type(scan::bondedType);
    return new StockBias(
        topology.with(scan.lineOf("moleculetype"), types, terms),
        Map.of(),
        coordinates,
        "a CMAP of " + cmap.size() + " x " + cmap.size() + " nodes");
  }

  private static List<Integer> chain(List<Coordinate> coordinates, List<Axis> axes) {
    if (coordinates.size() != 2 || !coordinates.stream().allMatch(Coordinate::isTorsion)) {
      throw refusal("it acts on " + Words.list(Axis.names(axes)) + ", which are not two torsions");
    }
    List<Integer> first = coordinates.get(0).atoms();
    List<Integer> second = coordinates.get(1).atoms();
    return Cmap.chain(first, second)
        .orElseThrow(
            () ->
                refusal(
                    "the torsions on the atoms "
                        + first
                        + " and "
                        + second
                        + " are not consecutive, since they do not share three atoms in a row"));
  }

  private static InputException refusal(String cause) {
    return new InputException(
        "GROMACS cannot carry this bias without PLUMED: "
            + cause
            + ". It can for one distance, angle or torsion, and for two consecutive torsions;"
            + " otherwise leave out "
            + Setting.NO_PLUMED);
  }

  private static void checkRoom(Topology topology, TopologyScan scan, Notes notes) {
    if (scan.lineOf("cmaptypes") >= 0
        || scan.lineOf("cmap") >= 0
        || scan.missing().stream().anyMatch(name -> name.matches("(?i).*(charmm|19sb).*"))) {
      throw new InputException(
          topology.file()
              + ": the force field has a CMAP of its own. GROMACS allows one grid size for all, and"
              + " one map for each chain of atom types, so the bias would clash with it; leave out "
              + Setting.NO_PLUMED);
    }
    if (!scan.hasForceField()) {
      notes.warn(
          "The force field is not at hand, so it is taken to have no CMAP, and to use atom types as"
              + " bonded types. Set GMXLIB to its folder to have that checked.");
    }
  }

  /** The sum of the input's biases in kJ/mol. */
  private static ToDoubleFunction<double[]> energy(
      ModelFile fit, PlumedInput input, BiasGrid own, Notes notes) {
    Grid grid = fit.model().grid();
    List<String> cvs = Axis.names(grid.axes());
    List<ToDoubleFunction<double[]>> terms = new ArrayList<>();
    for (Action action : input.biases()) {
      int[] places = action.list("ARG").stream().mapToInt(cvs::indexOf).toArray();
      if (Arrays.stream(places).anyMatch(place -> place < 0)) {
        throw refusal(Words.quote(action.text()) + " is part of the model and acts on another CV");
      }
      Optional<Path> file = action.list("FILE").stream().findFirst().flatMap(input::resolve);
      if (action.name().equals("EXTERNAL") && file.isPresent() && action.words().size() == 2) {
        terms.add(
            (action.label().equals(fit.label()) ? own : BiasGrid.read(file.get(), notes))
                .checked(grid, notes)
                .on(grid));
      } else {
        StaticBias wall =
            StaticBias.of(action, name -> grid.axis(cvs.indexOf(name)))
                .orElseThrow(
                    () ->
                        refusal(
                            Words.quote(action.text())
                                + " is part of the model and is not a plain wall or restraint"));
        terms.add(
            point -> wall.energy().applyAsDouble(Fields.of(places.length, d -> point[places[d]])));
      }
    }
    double unit = fit.model().units().inKilojoules();
    return point -> unit * terms.stream().mapToDouble(term -> term.applyAsDouble(point)).sum();
  }
}
