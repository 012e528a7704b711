package org.optbias.internal.command.kinetics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.optbias.Measurement;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.kinetics.KineticsResult;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Words;
import org.optbias.internal.table.TableWriter;

/** A mechanism as CSV files. */
final class KineticsTables {
  private final KineticsResult result;
  private final List<String> cvs;

  KineticsTables(KineticsResult result) {
    this.result = result;
    cvs = Axis.names(result.model().grid().axes());
  }

  /** CSV of rows whose cells are text, numbers, or arrays of numbers that fill several cells. */
  static String csv(List<String> header, Stream<List<Object>> rows) {
    return Stream.concat(Stream.of(List.<Object>copyOf(header)), rows)
        .map(
            row ->
                CSVFormat.DEFAULT.format(row.stream().flatMap(KineticsTables::cells).toArray())
                    + "\n")
        .collect(Collectors.joining());
  }

  private static Stream<String> cells(Object entry) {
    if (entry instanceof double[] values) {
      return Arrays.stream(values).boxed().flatMap(KineticsTables::cells);
    }
    if (entry instanceof Measurement value) {
      return cells(new double[] {value.value(), value.error()});
    }
    if (entry instanceof Number number) {
      return Stream.of(
          Double.isFinite(number.doubleValue()) ? Words.number(number.doubleValue(), 12) : "");
    }
    return Stream.of(TableWriter.asText(entry.toString()));
  }

  /** A header with the CVs' names between others. */
  static List<String> header(String before, List<String> cvs, String after) {
    return Stream.of(List.of(before.split(" ")), cvs, List.of(after.split(" ")))
        .flatMap(List::stream)
        .toList();
  }

  String basins() {
    return csv(
        header("basin", cvs, "free_energy free_energy_error population population_error"),
        IntStream.range(0, result.basins().size())
            .mapToObj(
                k ->
                    List.of(
                        k,
                        result.basins().get(k).well().position(),
                        result.basins().get(k).well().energy(),
                        result.basins().get(k).population())));
  }

  String transitions() {
    double[] none = Fields.of(cvs.size(), d -> Double.NaN);
    return csv(
        header(
            "from to",
            cvs.stream().map(cv -> "saddle_" + cv).toList(),
            "barrier barrier_error mfpt mfpt_error mfpt_low mfpt_high crossings doubts"),
        result.transitions().stream()
            .map(
                one ->
                    List.of(
                        one.from(),
                        one.to(),
                        one.saddle().length == 0 ? none : one.saddle(),
                        one.barrier(),
                        one.time(),
                        one.ends(),
                        one.crossings(),
                        String.join(" ", one.doubts()))));
  }

  /** One minimum free-energy path. */
  String path(KineticsResult.Profile path) {
    return csv(header("progress", cvs, "free_energy free_energy_error committor"), rows(path));
  }

  /**
   * The paths of all routes: channel 0 is that over the lowest saddle, and the others count from 1.
   */
  String paths() {
    List<List<Object>> rows = new ArrayList<>();
    for (KineticsResult.Route route : result.routes()) {
      for (int channel = 0; channel <= route.channels().size(); channel++) {
        double[] key = {route.from(), route.to(), channel};
        rows(channel == 0 ? route.path() : route.channels().get(channel - 1).path())
            .forEach(
                row -> rows.add(Stream.concat(Stream.of((Object) key), row.stream()).toList()));
      }
    }
    return csv(
        header("from to channel progress", cvs, "free_energy free_energy_error committor"),
        rows.stream());
  }

  private static Stream<List<Object>> rows(KineticsResult.Profile path) {
    return IntStream.range(0, path.progress().length)
        .mapToObj(
            k ->
                List.of(
                    path.progress()[k],
                    path.point(k),
                    path.energy()[k],
                    path.error()[k],
                    path.committor()[k]));
  }
}
