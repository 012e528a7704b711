package org.optbias.internal.candidates;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.reweight.Samples;
import org.optbias.internal.table.Block;

/** Sorts out the columns that can add nothing to a model. */
final class Screening {
  /** Columns that agree this well are one variable in two units, printed to a few digits. */
  private static final double COPY = 0.99999;

  /** That agreement shows in a few thousand rows. */
  private static final int COMPARED = 4000;

  private final Samples samples;
  private final Steps steps;
  private final Map<String, double[]> kept = new LinkedHashMap<>();

  /** Starts from the time and the model's own CVs. */
  Screening(Samples samples, Steps steps) {
    this.samples = samples;
    this.steps = steps;
    Stream.concat(Stream.of(Block.TIME), Axis.names(samples.axes()).stream())
        .forEach(name -> kept.put(name, pattern(steps.values(samples, name, 0))));
  }

  /** Why a column is skipped; empty if it is not, and then later ones are compared with it. */
  Optional<String> objection(String name) {
    if (!samples.stretches().stream().allMatch(own -> own.block().has(name))) {
      return Optional.of("not printed throughout");
    }
    double[] values = steps.values(samples, name, 0);
    if (!Double.isFinite(
        IntStream.range(0, 3)
            .mapToDouble(lags -> Fields.sum(steps.values(samples, name, lags * steps.lag())))
            .sum())) {
      return Optional.of("not a number in every row");
    }
    if (Fields.max(values) == Fields.min(values)) {
      return Optional.of("constant");
    }
    double[] own = pattern(values);
    for (Map.Entry<String, double[]> other : kept.entrySet()) {
      if (Math.abs(Fields.dot(own, other.getValue())) > COPY) {
        return Optional.of("a copy of " + other.getKey());
      }
    }
    kept.put(name, own);
    return Optional.empty();
  }

  /** Some of the values, centred and of unit length. */
  private static double[] pattern(double[] values) {
    int stride = 1 + values.length / COMPARED;
    double[] centred = Fields.centred(Fields.of(values.length / stride, k -> values[k * stride]));
    return Fields.scaled(centred, 1 / Math.sqrt(Fields.dot(centred, centred)));
  }
}
