package org.optbias.internal.cli;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.OptimalBias;
import picocli.CommandLine.Option;

/** The options that say how strong the bias is, and what it is called. */
final class BiasOptions {
  @Option(
      names = "--passage-time",
      paramLabel = "TIME",
      description = "The wanted mean passage time, such as 10ps.")
  @Nullable String passageTime;

  @Option(
      names = "--speedup",
      paramLabel = "FACTOR",
      description = "The wanted speed-up over unbiased dynamics.")
  @Nullable Double speedup;

  @Option(
      names = "--sigma",
      paramLabel = "RATE",
      description = "The weight of the state cost, such as 0.1/ps.")
  @Nullable String sigma;

  @Option(
      names = "--label",
      paramLabel = "NAME",
      description = "The label of the EXTERNAL action (default: optbias).")
  @Nullable String label;

  OptimalBias configure(OptimalBias bias) {
    if (Stream.of(passageTime, speedup, sigma).filter(Objects::nonNull).count() > 1) {
      throw new InputException("give only one of --passage-time, --speedup and --sigma");
    }
    Optional.ofNullable(passageTime).ifPresent(bias::passageTime);
    Optional.ofNullable(speedup).ifPresent(bias::speedup);
    Optional.ofNullable(sigma).ifPresent(bias::sigma);
    Optional.ofNullable(label).ifPresent(bias::label);
    return bias;
  }
}
