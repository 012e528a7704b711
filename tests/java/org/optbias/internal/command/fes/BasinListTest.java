package org.optbias.internal.command.fes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.grid.Region;
import org.optbias.testing.Cli;
import org.optbias.testing.Toy;

class BasinListTest {
  @TempDir Path folder;

  /**
   * The three-hole potential has two deep wells at x = -1.05 and 1.05, and one that is 1.85 higher
   * at y = 1.54.
   */
  @Test
  void eachWellHasATargetThatHoldsItAlone() {
    Toy toy = Toy.named("three-hole");
    Path colvar = toy.colvar(folder.resolve("COLVAR"), toy.draw(100_000, 1, 3), 3);
    List<JsonValue> basins =
        Cli.json(
                "fes",
                colvar,
                "--log-weight",
                "logw",
                "--kt",
                0.25,
                "-o",
                folder.resolve("fes.dat"))
            .get("basins")
            .items();
    assertThat(basins).hasSize(3);
    List<double[]> wells =
        List.of(
            new double[] {-1.048, -0.042}, new double[] {1.048, -0.042}, new double[] {0, 1.537});
    for (double[] well : wells) {
      List<JsonValue> holding =
          basins.stream()
              .filter(basin -> new Region(basin.get("target").text(), toy.axes()).contains(well))
              .toList();
      assertThat(holding).hasSize(1);
      assertThat(holding.get(0).get("free_energy").number())
          .isCloseTo(
              toy.potential().applyAsDouble(well) - toy.potential().applyAsDouble(wells.get(0)),
              within(0.1));
    }
  }
}
