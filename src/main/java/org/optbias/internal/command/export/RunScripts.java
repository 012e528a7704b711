package org.optbias.internal.command.export;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.optbias.internal.format.gromacs.Coordinate;
import org.optbias.internal.format.plumed.StopRule;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.TableWriter;

/** The shell scripts of an ensemble. Only the Slurm script holds a path, and that is quoted. */
final class RunScripts {
  private RunScripts() {}

  /**
   * The script that does the runs on this machine.
   *
   * @param grompp grompp's options for the shared files
   * @param commands the commands that follow grompp in a run's folder
   */
  static String local(int runs, String grompp, List<String> commands) {
    return """
    #!/bin/sh
    # Does the runs of this ensemble, or only those with the given numbers: ./run.sh 3 4
    # A finished run is skipped, and an interrupted one goes on from its checkpoint.
    #   JOBS            runs at a time (default: 1)
    #   GMX             the GROMACS command (default: gmx)
    #   GROMPP_OPTIONS  more options for grompp
    #   MDRUN_OPTIONS   more options for mdrun, such as '-nt 1'
    # shellcheck disable=SC2086 # The options are meant to be split into words.
    set -eu
    CDPATH='' cd -- "$(dirname -- "$0")"
    gmx=${GMX:-gmx}
    case $gmx in
      /*) ;;
      */*) gmx=$OLDPWD/$gmx ;;
    esac
    export GMX="$gmx"
    if [ $# -ne 1 ]; then
      if [ $# -eq 0 ]; then seq %d; else printf '%%s\\n' "$@"; fi |
        xargs -n 1 -P "${JOBS:-1}" sh ./run.sh
      exit
    fi

    run=$(printf 'run-%%0%dd' "${1#"${1%%%%[!0]*}"}")
    cd "$run"
    if [ -e finished ]; then exit 0; fi
    trap '[ -e finished ] || { echo "$run failed; the end of $run/output.log:"; tail -n 20 output.log; } >&2' EXIT
    if [ -e state.cpt ]; then
      resume='-cpi state.cpt'
    else
      resume=''
      "$gmx" grompp -f md.mdp %s ${GROMPP_OPTIONS:-} >output.log 2>&1
    fi
    %s
    touch finished
    echo "$run finished"
    """
        .formatted(runs, Words.numbered("", 1, runs).length(), grompp, String.join("\n", commands));
  }

  private static String mdrun(String options) {
    return "\"$gmx\" mdrun " + options + " $resume ${MDRUN_OPTIONS:-} >>output.log 2>&1";
  }

  /** The commands for a run with PLUMED that ends in the target. */
  static List<String> untilArrival() {
    return """
    # The PLUMED interface that is built into GROMACS 2025 and later does not let COMMITTOR end a
    # run, so a watcher tells mdrun to stop. That makes its exit status 1.
    rm -f %1$s
    %2$s &
    job=$!
    while kill -0 "$job"; do
      if [ -s %1$s ]; then kill "$job"; break; fi
      sleep 0.2 || sleep 1
    done >/dev/null 2>&1 &
    trap 'kill "$job" 2>/dev/null || true; wait; exit 1' HUP INT TERM
    wait "$job" || [ -s %1$s ]
    """
        .formatted(StopRule.ARRIVED, mdrun("-plumed ../plumed.dat"))
        .lines()
        .toList();
  }

  /** The script that submits one job for each run. */
  static String slurm(int runs, Path folder) {
    return """
    #!/bin/sh
    #SBATCH --job-name=optbias
    #SBATCH --array=1-%d
    #SBATCH --ntasks=1
    #SBATCH --cpus-per-task=1
    # Submit with your cluster's own options, as in: sbatch --time=1:00:00 slurm.sh
    # The jobs inherit your environment, so load GROMACS first. See run.sh for the variables.
    set -eu
    # Slurm runs a copy of this file, so the ensemble is the folder that holds the same one.
    for folder in "$(dirname -- "$0")" "${SLURM_SUBMIT_DIR:-.}" %s; do
      if [ -f "$folder/run.sh" ] && cmp -s -- "$0" "$folder/slurm.sh"; then
        MDRUN_OPTIONS=${MDRUN_OPTIONS:--ntomp ${SLURM_CPUS_PER_TASK:-1}}
        case ${GMX:-gmx} in
          *_mpi*) ;;
          *) case $MDRUN_OPTIONS in *-nt\\ * | *-ntmpi*) ;; *) MDRUN_OPTIONS="-ntmpi 1 $MDRUN_OPTIONS" ;; esac ;;
        esac
        export MDRUN_OPTIONS
        exec sh "$folder/run.sh" "$SLURM_ARRAY_TASK_ID"
      fi
    done
    echo "error: the ensemble has moved; submit slurm.sh from its folder" >&2
    exit 1
    """
        .formatted(runs, Words.forShell(folder.toAbsolutePath().normalize().toString()));
  }

  /**
   * The commands for a run in stock GROMACS. They make a COLVAR from its compressed trajectory,
   * given the index file cvs.ndx.
   */
  static List<String> withoutPlumed(StockBias stock, List<Axis> axes, double timeUnit) {
    List<Coordinate> coordinates = stock.coordinates();
    List<String> commands = new ArrayList<>();
    commands.add(
        mdrun(
            "-s topol.tpr"
                + stock.tables().keySet().stream()
                    .map(name -> " -tableb ../" + name)
                    .collect(Collectors.joining())));
    List<String> header =
        new ArrayList<>(List.of("#! FIELDS time " + String.join(" ", Axis.names(axes))));
    TableWriter.periods(axes).forEach((key, value) -> header.add("#! SET " + key + " " + value));
    StringBuilder columns = new StringBuilder("$1 / " + Words.number(timeUnit, 12));
    for (int d = 0; d < axes.size(); d++) {
      Coordinate coordinate = coordinates.get(d);
      String tool =
          coordinate.isDistance()
              ? "\"$gmx\" distance -s topol.tpr -select 'group " + d + "' -oall"
              : "echo "
                  + d
                  + " | \"$gmx\" angle -type "
                  + (coordinate.isTorsion() ? "dihedral" : "angle")
                  + " -od distribution"
                  + d
                  + " -ov";
      commands.add(
          tool + " cv" + d + ".xvg -f traj_comp.xtc -n ../cvs.ndx -xvg none >>output.log 2>&1");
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
    return commands;
  }
}
