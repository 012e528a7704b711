package org.optbias.internal.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.optbias.Fit;
import org.optbias.OptimalBias;
import org.optbias.internal.files.FileLog;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.support.Words;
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

  @Mixin BiasOptions strength = new BiasOptions();

  @Mixin ControlOptions model = new ControlOptions();
  @Mixin MapOptions figures = new MapOptions();
  @Mixin CommonOptions common = new CommonOptions();

  FitCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    figures.check();
    OptimalBias bias = strength.configure(model.bias(common));
    Outputs.checkFolder(output, common.force);
    Fit fit = bias.fit(model.run(common, terminal));
    figures.apply(fit, terminal);
    Optional<String> earlier = EarlierFit.describe(output);
    common.write(fit, output);
    earlier.ifPresent(FileLog::note);
    terminal.report(
        fit,
        common.json,
        figures.write(fit, common)
            + "Wrote bias.grid, plumed.dat, fes.dat, fes.error.dat, model.json, summary.json and"
            + " report.html to "
            + output
            + ".\n"
            + "Next, check the bias on the model, and set up GROMACS runs under it:\n"
            + "  optbias simulate "
            + Words.forShell(output.toString())
            + "\n"
            + "  optbias export "
            + Words.forShell(output.toString())
            + " -c conf.gro -p topol.top -f md.mdp\n"
            + "Or run your own .tpr in a copy of that folder, with: gmx mdrun -plumed plumed.dat");
  }
}
