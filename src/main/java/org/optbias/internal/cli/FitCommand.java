package org.optbias.internal.cli;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.optbias.Fit;
import org.optbias.InputException;
import org.optbias.OptimalBias;
import org.optbias.internal.io.Outputs;
import org.optbias.internal.text.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code optbias fit}. */
@Command(
    description = "Computes the optimal bias toward a target, and writes it for PLUMED.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = "%nExample:%n  optbias fit run --target 'abs(phi-0.9)<0.3' --passage-time 10ps -o out")
final class FitCommand implements Runnable {
  private final Terminal terminal;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "The folder to write.")
  Path output = Path.of("");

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

  @Mixin ModelOptions model = new ModelOptions();
  @Mixin CommonOptions common = new CommonOptions();

  FitCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    if (Stream.of(passageTime, speedup, sigma).filter(Objects::nonNull).count() > 1) {
      throw new InputException("give only one of --passage-time, --speedup and --sigma");
    }
    OptimalBias bias = model.bias(common);
    Optional.ofNullable(passageTime).ifPresent(bias::passageTime);
    Optional.ofNullable(speedup).ifPresent(bias::speedup);
    Optional.ofNullable(sigma).ifPresent(bias::sigma);
    Optional.ofNullable(label).ifPresent(bias::label);
    Outputs.checkFolder(output, common.force);
    Fit fit = bias.fit(model.run(common, terminal));
    terminal.sign(fit);
    common.write(fit, output);
    terminal.report(
        fit,
        common.json,
        "Wrote bias.grid, plumed.dat, fes.dat, fes.error.dat, model.json, summary.json and report.html to " + output + ".\n"
            + "Next, check the bias on the model, and set up GROMACS runs under it:\n"
            + "  optbias simulate " + Words.forShell(output.toString()) + "\n"
            + "  optbias export " + Words.forShell(output.toString()) + " -c conf.gro -p topol.top -f md.mdp\n"
            + "Or run your own .tpr in a copy of that folder, with: gmx mdrun -plumed plumed.dat");
  }
}
