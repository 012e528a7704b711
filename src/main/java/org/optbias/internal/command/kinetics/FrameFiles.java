package org.optbias.internal.command.kinetics;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.files.Json;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.frames.TypicalFrames;
import org.optbias.internal.support.Words;

/**
 * The frames as a table, as indices for {@code gmx trjconv}, and as a script that extracts them.
 */
final class FrameFiles {
  static final String TABLE = "frames.csv";
  static final String SCRIPT = "frames.sh";

  /** The name that mdrun gives a trajectory unless it is told another. */
  private static final String USUAL_TRAJECTORY = "traj_comp.xtc";

  private final List<TypicalFrames.Frame> frames;
  private final List<String> cvs;

  /** The numbered frames of each state in each trajectory, under the name of their index. */
  private final Map<String, List<TypicalFrames.Frame>> groups = new LinkedHashMap<>();

  /** The walkers whose trajectories are not at hand, and which the script takes as arguments. */
  private final List<Integer> absent;

  FrameFiles(List<TypicalFrames.Frame> frames, List<String> cvs, int walkers) {
    this.frames = frames;
    this.cvs = cvs;
    List<TypicalFrames.Frame> numbered =
        frames.stream().filter(frame -> frame.number() >= 0).toList();
    Map<Integer, List<String>> files =
        numbered.stream()
            .collect(
                Collectors.groupingBy(
                    TypicalFrames.Frame::walker,
                    Collectors.collectingAndThen(
                        Collectors.mapping(
                            frame -> String.valueOf(frame.trajectory()),
                            Collectors.toCollection(TreeSet<String>::new)),
                        List::copyOf)));
    for (TypicalFrames.Frame frame : numbered) {
      List<String> parts = files.getOrDefault(frame.walker(), List.of());
      String name =
          frame.state()
              + (walkers > 1 ? ".walker-" + frame.walker() : "")
              + (parts.size() > 1
                  ? ".file-" + (1 + parts.indexOf(String.valueOf(frame.trajectory())))
                  : "");
      groups.computeIfAbsent(name, key -> new ArrayList<>()).add(frame);
    }
    absent =
        numbered.stream().anyMatch(frame -> frame.trajectory() == null)
            ? IntStream.range(0, walkers).boxed().toList()
            : List.of();
  }

  void addTo(Outputs outputs, Path folder) {
    if (!frames.isEmpty()) {
      outputs.add(folder.resolve(TABLE), Outputs.Content.of(table()));
    }
    groups.forEach(
        (name, own) ->
            outputs.add(folder.resolve(name + ".ndx"), Outputs.Content.of(index(name, own))));
    if (!groups.isEmpty()) {
      outputs.addScript(folder.resolve(SCRIPT), script());
    }
  }

  /** The files that it adds, in words. */
  List<String> names() {
    return frames.isEmpty()
        ? List.of()
        : groups.isEmpty() ? List.of(TABLE) : List.of(TABLE, SCRIPT, "an index for each state");
  }

  /** Each frame's entries, for JSON. */
  List<Map<String, @Nullable Object>> facts() {
    return frames.stream()
        .map(
            frame ->
                Json.object(
                    "state", frame.state(),
                    "time", frame.time(),
                    "position", frame.point(),
                    "committor", frame.committor(),
                    "walker", frame.walker(),
                    "trajectory", frame.trajectory() == null ? null : frame.trajectory().toString(),
                    "frame", frame.number() < 0 ? null : (Object) frame.number()))
        .toList();
  }

  private String table() {
    return KineticsTables.csv(
        KineticsTables.header(
            "state time", cvs, "free_energy committor walker table trajectory frame"),
        frames.stream()
            .map(
                frame ->
                    List.of(
                        frame.state(),
                        frame.time(),
                        frame.point(),
                        frame.energy(),
                        frame.committor(),
                        frame.walker(),
                        frame.table(),
                        Objects.toString(frame.trajectory(), ""),
                        frame.number() < 0 ? "" : frame.number())));
  }

  /** An index counts frames from 1. With a single group, trjconv asks for none. */
  private static String index(String name, List<TypicalFrames.Frame> own) {
    return own.stream()
        .map(frame -> frame.number() + 1)
        .sorted()
        .map(number -> number + "\n")
        .collect(Collectors.joining("", "[ " + name + " ]\n", ""));
  }

  private String script() {
    StringBuilder text =
        new StringBuilder(
            """
            #!/bin/sh
            # Written by optbias. Extracts each state's frames into the current folder: as .pdb if the
            # run's .tpr lies beside the trajectory, and otherwise as .xtc. GMX names the gmx program,
            # and GROUP the atoms to write (0 is the system, 1 the protein).
            set -e
            here=$(dirname -- "$0")
            extract() {
              echo "${GROUP:-0}" | "${GMX:-gmx}" -quiet trjconv "$@"
            }
            """);
    if (!absent.isEmpty()) {
      text.append(
          "[ $# -eq "
              + absent.size()
              + " ] || { echo \"usage: $0 "
              + arguments()
              + "\" >&2; exit 2; }\n");
    }
    groups.forEach(
        (name, own) -> {
          Path trajectory = own.get(0).trajectory();
          text.append(
              "extract "
                  + options(
                      name,
                      trajectory == null ? null : trajectory.toAbsolutePath().normalize(),
                      "\"${" + (own.get(0).walker() + 1) + "}\"",
                      "\"$here\"/" + name + ".ndx")
                  + "\n");
        });
    return text.toString();
  }

  private String arguments() {
    return absent.size() == 1
        ? USUAL_TRAJECTORY
        : absent.stream()
            .map(walker -> walker + "/" + USUAL_TRAJECTORY)
            .collect(Collectors.joining(" "));
  }

  private static String options(
      String name, @Nullable Path trajectory, String standIn, String index) {
    Optional<Path> structure = Optional.ofNullable(trajectory).flatMap(FrameFiles::structure);
    return "-f "
        + (trajectory == null ? standIn : Words.forShell(trajectory.toString()))
        + structure.map(file -> " -s " + Words.forShell(file.toString())).orElse("")
        + " -fr "
        + index
        + " -o "
        + name
        + (structure.isPresent() ? ".pdb" : ".xtc");
  }

  /** The .tpr file that mdrun made a trajectory from, by its usual names. */
  private static Optional<Path> structure(Path trajectory) {
    String stem =
        String.valueOf(trajectory.getFileName()).replaceFirst("(\\.part\\d+)?\\.\\w+$", "");
    return Stream.of(stem + ".tpr", "topol.tpr")
        .map(trajectory::resolveSibling)
        .filter(Files::isRegularFile)
        .findFirst();
  }

  /** The commands that extract the frames, as lines to print; none without an index. */
  String advice(Path folder) {
    if (groups.isEmpty()) {
      return "";
    }
    var first = groups.entrySet().iterator().next();
    String name = first.getKey();
    return "\nExtract one state's frames, or those of all:\n  gmx trjconv "
        + options(
            name,
            first.getValue().get(0).trajectory(),
            USUAL_TRAJECTORY,
            Words.forShell(folder.resolve(name + ".ndx").toString()))
        + "\n  sh "
        + Words.forShell(folder.resolve(SCRIPT).toString())
        + (absent.isEmpty() ? "" : " " + arguments());
  }
}
