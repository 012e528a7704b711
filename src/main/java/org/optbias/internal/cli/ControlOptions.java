package org.optbias.internal.cli;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.InputException;
import org.optbias.OptimalBias;
import picocli.CommandLine.Option;

/** The options that set up a control problem, for {@code fit}, {@code scan} and {@code serve}. */
final class ControlOptions extends ModelOptions {
  @Option(
      names = "--cost",
      paramLabel = "EXPR",
      description = "A state cost, not negative, in place of the target's indicator.")
  @Nullable String cost;

  @Option(
      names = "--eta",
      paramLabel = "WEIGHT",
      description = "The weight of the squared force (default: 1 / (4 kT)).")
  @Nullable Double eta;

  @Option(
      names = "--basis",
      paramLabel = "NAME",
      description = "grid (the default), spline, fourier, neural or fem.")
  @Nullable String basis;

  @Option(
      names = "--basis-size",
      paramLabel = "N",
      description = "Splines per CV, Fourier features or hidden units.")
  @Nullable Integer basisSize;

  @Option(
      names = "--bandwidth",
      paramLabel = "GAMMA",
      description = "The bandwidth of the Fourier features.")
  @Nullable Double bandwidth;

  @Override
  OptimalBias bias(CommonOptions common) {
    if (target == null && cost == null) {
      throw new InputException("say where to go with --target, as in --target 'abs(phi-0.9)<0.3'");
    }
    OptimalBias bias = super.bias(common);
    Optional.ofNullable(cost).ifPresent(bias::cost);
    Optional.ofNullable(eta).ifPresent(bias::eta);
    Optional.ofNullable(basis).ifPresent(bias::basis);
    Optional.ofNullable(basisSize).ifPresent(bias::basisSize);
    Optional.ofNullable(bandwidth).ifPresent(bias::bandwidth);
    return bias;
  }
}
