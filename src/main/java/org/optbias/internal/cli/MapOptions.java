package org.optbias.internal.cli;

import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.Result;
import org.optbias.internal.report.Report;
import picocli.CommandLine.Option;

/** The options of a command that draws free energies. */
final class MapOptions extends FigureOptions {
  @Option(
      names = {"--color-range", "--colour-range"},
      paramLabel = "[LOW,]HIGH",
      description = "The free energies that the figures span, in energy units.")
  @Nullable String range;

  @Override
  void check() {
    super.check();
    double[] ends = ends();
    if (ends.length > 0) {
      Report.checkColourRange(ends[0], ends[1]);
    }
  }

  private double[] ends() {
    double[] ends = CommonOptions.numbers("--color-range", range);
    if (ends.length > 2) {
      throw new InputException("--color-range takes one or two numbers, such as 40 or 0,40");
    }
    return ends.length == 1 ? new double[] {0, ends[0]} : ends;
  }

  @Override
  void apply(Result result, Terminal terminal) {
    super.apply(result, terminal);
    double[] ends = ends();
    if (ends.length > 0) {
      result.colorRange(ends[0], ends[1]);
    }
  }
}
