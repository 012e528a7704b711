package org.optbias.internal.rate.input;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.optbias.internal.files.Lines;
import org.optbias.internal.format.csv.Dialect;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.PlumedFormat;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.read.RunFiles;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.RowParser;

/**
 * What a run's COMMITTOR actions say about its arrival: their basins, and the records that they
 * leave.
 */
final class CommittorActions {
  private static final String BASIN = "basin";

  /** The prefix of PLUMED's lines in a log. */
  private static final Pattern PREFIX = Pattern.compile("^PLUMED:\\s*");

  private final List<Action> actions;

  CommittorActions(Optional<PlumedInput> input) {
    actions = input.map(found -> found.named("COMMITTOR")).orElse(List.of());
  }

  /** Whether these are the columns of a COMMITTOR's own file. */
  static boolean isRecord(List<String> fields) {
    return fields.size() > 2
        && fields.get(0).equals(Block.TIME)
        && fields.get(fields.size() - 1).equals(BASIN);
  }

  boolean exists() {
    return !actions.isEmpty();
  }

  /** Whether a run goes on after it has entered a basin. */
  boolean letsRunOn() {
    return actions.stream().anyMatch(action -> action.hasFlag("NOSTOP"));
  }

  long basins() {
    return actions.stream()
        .flatMap(action -> action.words().stream())
        .filter(word -> word.matches("(?i)BASIN_LL\\d+=.*"))
        .count();
  }

  /** The basins as a condition on these columns; empty if it needs others. */
  Optional<String> condition(List<String> columns) {
    List<String> basins = new ArrayList<>();
    for (Action action : actions) {
      List<String> arguments = action.list("ARG");
      for (int basin = 1; action.value("BASIN_LL" + basin) != null; basin++) {
        double[] lower = action.numbers("BASIN_LL" + basin);
        double[] upper = action.numbers("BASIN_UL" + basin);
        if (!columns.containsAll(arguments)
            || lower.length != arguments.size()
            || upper.length != arguments.size()) {
          return Optional.empty();
        }
        basins.add(
            IntStream.range(0, lower.length)
                .mapToObj(
                    d ->
                        arguments.get(d)
                            + ">"
                            + lower[d]
                            + " and "
                            + arguments.get(d)
                            + "<"
                            + upper[d])
                .collect(Collectors.joining(" and ", "(", ")")));
      }
    }
    return basins.isEmpty() ? Optional.empty() : Optional.of(String.join(" or ", basins));
  }

  /**
   * The files in which an arrival of the run with this table would be recorded, of those that
   * exist.
   */
  List<Path> recordFiles(Path table, List<Path> logs) {
    int replica = RunFiles.replica(table);
    Stream<Path> own =
        actions.stream()
            .flatMap(action -> action.list("FILE").stream())
            .flatMap(
                name ->
                    replica < 0
                        ? Stream.of(name)
                        : Stream.of(
                            name + "." + replica,
                            name.replaceFirst("(?<=.)(\\.\\w+)$", "." + replica + "$1")))
            .filter(name -> name.indexOf('\0') < 0)
            .map(table::resolveSibling)
            .filter(Files::isRegularFile);
    boolean logged =
        actions.isEmpty() || actions.stream().anyMatch(action -> action.value("FILE") == null);
    return Stream.concat(own, logged ? logs.stream() : Stream.empty()).distinct().toList();
  }

  /** The first arrival in a log or in a COMMITTOR's file: its time and its CVs, by name. */
  static Optional<Map<String, Double>> arrivalIn(Path file) {
    List<String> fields = List.of();
    try (Lines lines = new Lines(file, new Notes(), Progress.NONE)) {
      while (lines.next()) {
        String line = lines.text();
        if (line.contains("#! FIELDS")) {
          fields = PlumedFormat.fields(List.of(PREFIX.matcher(line).replaceFirst("")));
        } else if (isRecord(fields)) {
          String[] words = PREFIX.matcher(line).replaceFirst("").strip().split("\\s+");
          if (words.length == fields.size() && Arrays.stream(words).allMatch(Dialect::isNumber)) {
            Map<String, Double> row = new HashMap<>();
            for (int k = 0; k < words.length; k++) {
              row.putIfAbsent(fields.get(k), requireNonNull(RowParser.number(words[k])));
            }
            return Optional.of(row);
          }
        }
      }
    } catch (IOException e) {
      throw Lines.unreadable(file, e);
    }
    return Optional.empty();
  }
}
