package org.optbias.internal.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.optbias.Paper;
import org.optbias.Result;
import org.optbias.Run;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.ModelFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code optbias paper}. */
@Command(
    description = "Repeats the paper's numerical studies, as CSV files and pictures.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = "%nExample:%n  optbias paper --quick -o paper")
final class PaperCommand implements Runnable {
  private final Terminal terminal;

  @Parameters(
      paramLabel = "STUDY",
      arity = "0..*",
      description =
          "example, cost, slope, potentials, neural, passages, reweighting or alanine (default:"
              + " all).")
  String[] studies = new String[0];

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "The folder to write (default: paper).")
  Path output = Path.of("paper");

  @Option(
      names = "--quick",
      description = "Use fewer samples and draws, for a run of about a minute.")
  boolean quick;

  @Option(
      names = "--metadynamics",
      paramLabel = "RUN",
      description = "A metadynamics run of alanine dipeptide in water, with DUMPPROJECTIONS.")
  @Nullable Path metadynamics;

  @Option(
      names = "--unbiased",
      paramLabel = "RUN",
      description = "An unbiased run of the same kind.")
  @Nullable Path unbiased;

  @Mixin CommonOptions common = new CommonOptions();

  PaperCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    Paper paper = Paper.studies(studies).quick(quick).seed(common.seed);
    Optional.ofNullable(metadynamics)
        .ifPresent(run -> paper.metadynamics(Run.of(run).cvs("phi", "psi")));
    Optional.ofNullable(unbiased).ifPresent(run -> paper.unbiased(Run.of(run).cvs("phi", "psi")));
    Optional.ofNullable(common.threads).ifPresent(paper::threads);
    terminal.progress().ifPresent(paper::onProgress);
    ModelFile.checkApart(output);
    Outputs.checkFolder(output, common.force);
    Result result = paper.run();
    common.write(result, output);
    terminal.report(
        result, common.json, "Wrote these tables and their pictures to " + output + ".");
  }
}
