package org.optbias.internal.command.export;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;

/** A fit of a formula, and the command that exports it with the example's molecule. */
abstract class ExportFixture {
  static final String TORSIONS = "x: TORSION ATOMS=5,7,9,15\ny: TORSION ATOMS=7,9,15,17\n";
  static final List<Object> TWO_TORSIONS =
      List.of(
          "--potential",
          "6*cos(2*x)+2*sin(x+2*y)",
          "--period",
          "x=-pi:pi",
          "--period",
          "y=-pi:pi",
          "--min",
          "-pi,-pi",
          "--max",
          "pi,pi",
          "--bins",
          "60,60",
          "--start",
          "-1.5,0");

  @TempDir Path folder;

  /** A fit of a formula at 300 K, with its CVs filled in. */
  Path fit(String definitions, String target, List<?> options) {
    Path fit = folder.resolve("my 'fit'");
    Cli.json(
        "fit",
        options,
        "--temperature",
        300,
        "--diffusion",
        0.1,
        "--target",
        target,
        "--speedup",
        3,
        "-o",
        fit,
        "--force");
    Text.write(fit.resolve("plumed.dat"), definitions + Text.read(fit.resolve("plumed.dat")));
    return fit;
  }

  Path ensemble() {
    return folder.resolve("it's \"$my\" `ensemble`");
  }

  List<Object> export(Path fit, Object... more) {
    return Stream.concat(
            Stream.of("export", fit, "--from", Cli.EXAMPLE, "-o", ensemble()), Stream.of(more))
        .toList();
  }
}
