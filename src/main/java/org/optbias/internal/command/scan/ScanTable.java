package org.optbias.internal.command.scan;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.optbias.internal.control.Problem;
import org.optbias.internal.fit.ScanResult;
import org.optbias.internal.grid.Units;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.plot.Plot;
import org.optbias.internal.plot.Scale;
import org.optbias.internal.plot.Series;
import org.optbias.internal.report.Chapter;
import org.optbias.internal.support.Words;

/**
 * A scan as columns and as figures.
 *
 * @param problem what was solved
 * @param columns sigma, lambda, the occupancy, the largest force and the passage time
 */
record ScanTable(Problem problem, Map<String, double[]> columns) {

  static ScanTable of(ScanResult result) {
    Function<ToDoubleFunction<ScanResult.Row>, double[]> column =
        entry -> result.rows().stream().mapToDouble(entry).toArray();
    Map<String, double[]> table = new LinkedHashMap<>();
    table.put("sigma", column.apply(ScanResult.Row::sigma));
    table.put("lambda", column.apply(ScanResult.Row::lambda));
    table.put("occupancy", column.apply(ScanResult.Row::occupancy));
    table.put("largest_force", column.apply(ScanResult.Row::largestForce));
    table.put("mfpt", column.apply(ScanResult.Row::time));
    return new ScanTable(result.problem(), table);
  }

  private double[] sorted(String name) {
    double[] sigmas = requireNonNull(columns.get("sigma"));
    double[] column = requireNonNull(columns.get(name));
    return Arrays.stream(Fields.sortedBy(IntStream.range(0, sigmas.length).toArray(), sigmas))
        .mapToDouble(k -> column[k])
        .toArray();
  }

  Chapter chapter(double unbiased, List<String> warnings, Map<String, String> checksums) {
    Units units = problem.model().units();
    double[] sigmas = sorted("sigma");
    double[] times = sorted("mfpt");
    double[] forces = sorted("largest_force");
    Scale sigma = Scale.of("sigma", "1/" + units.timeName()).log();
    Scale time = Scale.time("passage time", units).log();
    String force = units.energyName() + " per CV unit";
    IntFunction<String> row =
        k ->
            units.describeTime(times[k])
                + " takes forces of up to "
                + Words.number(forces[k])
                + " "
                + force;
    return new Chapter(
        "scan",
        "The trade-off",
        List.of(
            "A passage time of "
                + row.apply(0)
                + (times.length > 1 ? ", and one of " + row.apply(times.length - 1) : "")
                + "."),
        warnings,
        List.of(
            Plot.of(sigma, time)
                .add("biased", Series.Style.JOINED, sigmas, times)
                .level("unbiased", unbiased)
                .figure(
                    "Passage time against sigma", "Behind one high barrier it is near 1 / sigma."),
            Plot.of(time, Scale.of("largest force", force))
                .add("", Series.Style.JOINED, times, forces)
                .figure("Force against passage time", "What a faster passage costs."),
            Plot.of(sigma, Scale.of("share of the time in the target", ""))
                .add("", Series.Style.JOINED, sigmas, sorted("occupancy"))
                .figure("Occupancy of the target", "In equilibrium under the bias.")),
        checksums);
  }
}
