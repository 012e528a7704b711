package org.optbias.internal.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.optbias.Fit;
import org.optbias.InputException;
import org.optbias.Result;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.support.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code optbias scan}. */
@Command(
    description = "Tabulates lambda, the occupancy, the force and the passage time against sigma.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer =
        "%nExample:%n  optbias scan run --target 'abs(phi-0.9)<0.3' -o scan.csv%n  optbias scan"
            + " out")
final class ScanCommand implements Runnable {
  private final Terminal terminal;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description =
          "Also write the table; a name that ends in .csv gives CSV. A fit's folder gets it in its"
              + " report.")
  @Nullable Path output;

  @Option(
      names = {"--sigmas", "--sigma"},
      split = ",",
      paramLabel = "RATE",
      description = "The rates to try (default: 12 that span the useful range).")
  String[] sigmas = new String[0];

  @Spec @Nullable CommandSpec spec;
  @Mixin ControlOptions model = new ControlOptions();
  @Mixin FigureOptions figures = new FigureOptions();
  @Mixin CommonOptions common = new CommonOptions();

  ScanCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    figures.check();
    Optional<Path> file = Optional.ofNullable(output).filter(path -> !isFit(path));
    file.ifPresent(path -> Outputs.checkFile(path, common.force));
    Optional<Path> stored =
        Optional.of(model.files.paths)
            .filter(paths -> paths.length == 1 && isFit(paths[0]))
            .map(paths -> paths[0]);
    Result result =
        stored.isPresent()
            ? scan(stored.get())
            : model.bias(common).scan(model.run(common, terminal), sigmas);
    String added =
        Optional.ofNullable(output)
            .filter(ScanCommand::isFit)
            .or(() -> stored)
            .map(fit -> terminal.addToReport(result, fit))
            .orElse("");
    file.ifPresent(path -> common.write(result, path));
    terminal.report(
        result,
        common.json,
        (figures.write(result, common)
                + file.map(path -> "Wrote " + path + ". ").orElse("")
                + added)
            .strip());
  }

  private static boolean isFit(Path path) {
    return Files.isRegularFile(path.resolve(ModelFile.MODEL_FILE));
  }

  /** A stored fit has its model and its problem, so options that would change them are refused. */
  private Result scan(Path fit) {
    Set<String> allowed =
        Set.of(
            "--sigmas",
            "--output",
            "--target",
            "--json",
            "--threads",
            "--seed",
            "--debug",
            "--figures",
            "--force");
    List<String> others =
        requireNonNull(spec).commandLine().getParseResult().matchedOptions().stream()
            .map(option -> option.longestName())
            .filter(name -> !allowed.contains(name))
            .toList();
    if (!others.isEmpty()
        || (model.target != null && !model.target.equals(ModelFile.read(fit).target().text()))) {
      throw new InputException(
          fit
              + ": holds a fit, which has its own model and target; leave out "
              + (others.isEmpty() ? "--target" : Words.list(others))
              + ", or give the run");
    }
    return Fit.scan(fit, sigmas);
  }
}
