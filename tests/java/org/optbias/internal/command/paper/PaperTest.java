package org.optbias.internal.command.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.internal.grid.Region;
import org.optbias.internal.reweight.Samples;
import org.optbias.testing.Benchmark;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;

class PaperTest {
  @TempDir Path folder;

  private List<CSVRecord> rows(String name) throws IOException {
    return CSVFormat.DEFAULT
        .builder()
        .setHeader()
        .get()
        .parse(new StringReader(Text.read(folder.resolve(name))))
        .getRecords();
  }

  private static double number(CSVRecord row, String column) {
    return Double.parseDouble(row.get(column));
  }

  @Test
  void theKramersTimeOfTheDoubleWell() {
    // V'' is 8 in the well and -4 on the barrier, whose height is 1.
    assertThat(PaperSystem.DOUBLE_WELL.kramersTime(3))
        .isCloseTo(2 * Math.PI / Math.sqrt(32) * Math.exp(3), withinPercentage(0.01));
  }

  @Test
  void theSamplerDrawsFromTheBoltzmannDistribution() {
    for (PaperSystem system : PaperSystem.ALL) {
      Region target = new Region(system.target(), system.box());
      double inside = 0;
      for (Samples.Cursor sample =
              new Sampler(system, 2).draw(50_000, 2, new SplittableRandom(1)).cursor();
          sample.next(); ) {
        inside += target.contains(sample.point()) ? 1 : 0;
      }
      double p =
          Benchmark.all().stream()
              .filter(row -> row.system().equals(system.name()) && row.beta() == 2)
              .findFirst()
              .orElseThrow()
              .probability();
      assertThat(inside).isCloseTo(50_000 * p, within(3 * Math.sqrt(50_000 * p) + 0.005 * inside));
    }
  }

  @Test
  void quickStudiesWriteTheirTables() throws IOException {
    Cli.json("paper", "example", "slope", "passages", "--quick", "-o", folder);
    assertThat(rows("settings.csv")).hasSize(3);
    assertThat(rows("lambda-over-sigma.csv").stream().filter(row -> number(row, "sigma") == 1e-4))
        .hasSize(3)
        .allSatisfy(
            row ->
                assertThat(number(row, "lambda/sigma"))
                    .isCloseTo(number(row, "1 - mu(A)"), within(0.012)));
    double[] ratios =
        rows("passage-times.csv").stream()
            .mapToDouble(row -> number(row, "mfpt") / number(row, "backward_equation"))
            .toArray();
    assertThat(Arrays.stream(ratios).average().orElseThrow()).isCloseTo(1, within(0.12));
  }

  @Test
  void anUnknownStudyIsRefusedWithTheList() {
    assertThat(Cli.refusal("paper", "nothing", "-o", folder)).contains("example, cost");
  }
}
