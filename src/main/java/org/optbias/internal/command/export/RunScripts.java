package org.optbias.internal.command.export;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.optbias.internal.format.gromacs.Coordinate;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.model.Model;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.TableWriter;

/**
 * The shell scripts of an export, from the templates of the same names. Only the Slurm script holds
 * a path, and that is quoted.
 */
final class RunScripts {
  /** Slurm's default MaxArraySize allows no higher index. */
  private static final int MOST_TASKS = 1000;

  /** A thread with fewer atoms than this slows mdrun down. */
  private static final int ATOMS_PER_THREAD = 250;

  /** One rank gains little from more threads than this. */
  private static final int MOST_THREADS = 32;

  private static final Pattern PLACEHOLDER = Pattern.compile("@([A-Z]+)@");

  private final Map<String, Object> values = new HashMap<>();

  /** The scripts for ensembles of one system, each of so many runs. */
  RunScripts(List<EnsembleFiles> ensembles, int runs, int atoms) {
    EnsembleFiles first = ensembles.get(0);
    StockBias stock = first.stock();
    Model model = first.plan().bias().fit().model();
    int total = runs * ensembles.size();
    values.put(
        "ENSEMBLES",
        ensembles.stream()
            .map(one -> one.plan().bias().folder())
            .map(name -> name.isEmpty() ? "./" : name + "/")
            .collect(Collectors.joining(" ")));
    values.put("RUNS", runs);
    values.put("TOTAL", total);
    values.put("TASKS", Math.min(total, MOST_TASKS));
    values.put("DIGITS", Words.numbered("", 1, runs).length());
    values.put("THREADS", Math.max(1, Math.min(MOST_THREADS, atoms / ATOMS_PER_THREAD)));
    values.put("EQUILIBRATION", first.equilibrationOptions());
    values.put("PRODUCTION", first.productionOptions());
    values.put(
        "MDRUN",
        stock == null
            ? "-plumed ../plumed.dat"
            : "-s topol.tpr"
                + stock.tables().keySet().stream()
                    .map(name -> " -tableb ../" + name)
                    .collect(Collectors.joining()));
    values.put(
        "COLVAR",
        stock == null
            ? endingOnArrival(model.grid().dimension() + 2)
            : fromFrames(stock.coordinates(), model));
  }

  /** The script that does the runs on this machine. */
  String local() {
    return filled("run.sh", values);
  }

  /** The script that submits the runs as an array of jobs. */
  String slurm(Path folder) {
    Map<String, Object> all = new HashMap<>(values);
    all.put("FOLDER", Words.forShell(folder.toAbsolutePath().normalize().toString()));
    return filled("slurm.sh", all);
  }

  private static String filled(String name, Map<String, Object> values) {
    try (InputStream in = requireNonNull(RunScripts.class.getResourceAsStream(name))) {
      return PLACEHOLDER
          .matcher(new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r", ""))
          .replaceAll(
              key -> Matcher.quoteReplacement(requireNonNull(values.get(key.group(1))).toString()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The commands that make the arrival the last row of a COLVAR with so many columns. */
  private static String endingOnArrival(int columns) {
    return """
    # The arrival falls between two rows. With it as the last row, COLVAR tells all by itself.
    if [ -s .arrived ]; then
      LC_ALL=C awk '
        NR == FNR && NF && !/^#/ && row == "" { time = $1 + 0; for (k = 1; k <= %d; k++) row = row " " $k }
        NR != FNR && (/^#/ || $1 + 0 < time) { print }
        END { if (row == "") exit 1; print row }' .arrived COLVAR >.COLVAR
      mv .COLVAR COLVAR
      # Until it is stopped, COMMITTOR repeats itself, which can take megabytes.
      sed '/^ *[^# ]/q' .arrived >.first && mv .first .arrived
    fi\
    """
        .formatted(columns);
  }

  /**
   * The commands that make a COLVAR from the compressed trajectory, given the index file cvs.ndx.
   */
  private static String fromFrames(List<Coordinate> coordinates, Model model) {
    List<Axis> axes = model.grid().axes();
    List<String> commands = new ArrayList<>();
    List<String> header =
        new ArrayList<>(List.of("#! FIELDS time " + String.join(" ", Axis.names(axes))));
    TableWriter.periods(axes).forEach((key, value) -> header.add("#! SET " + key + " " + value));
    StringBuilder columns =
        new StringBuilder("$1 / " + Words.number(model.units().inPicoseconds(), 12));
    for (int d = 0; d < axes.size(); d++) {
      Coordinate coordinate = coordinates.get(d);
      String tool =
          coordinate.isDistance()
              ? "\"$gmx\" distance -s topol.tpr -select 'group " + d + "' -oall"
              : "echo "
                  + d
                  + " | \"$gmx\" angle -type "
                  + (coordinate.isTorsion() ? "dihedral" : "angle")
                  + " -od cv-distribution -ov";
      commands.add(
          tool + " cv" + d + ".xvg -f traj_comp.xtc -n ../cvs.ndx -xvg none >>\"$log\" 2>&1");
      columns.append(
          ", $"
              + (2 * d + 2)
              + " / "
              + Words.number(coordinate.isDistance() ? coordinate.unit() : Math.toDegrees(1), 12));
    }
    commands.add(
        "printf '%s\\n' "
            + header.stream().map(Words::forShell).collect(Collectors.joining(" "))
            + " >COLVAR");
    commands.add("paste cv?.xvg | LC_ALL=C awk -v OFMT=%.9g '{ print " + columns + " }' >>COLVAR");
    commands.add("rm -f cv?.xvg cv-distribution.xvg");
    return String.join("\n", commands);
  }
}
