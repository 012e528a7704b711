package org.optbias.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.internal.format.plumed.PlumedTableReader;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Threads;
import org.optbias.testing.Text;

class ParsedLinesTest {
  private static final int ROWS = 30_000;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aLongFileIsReadAsLineByLine(int threads) {
    double[] values = new SplittableRandom(1).doubles(ROWS, -20, 20).toArray();
    StringBuilder text = new StringBuilder();
    List<String> headers = List.of("time x", "time other x", "time x other");
    List<String> rows = List.of("T X\n", "T 1 X\r\n", "T X 2\n");
    for (int row = 0; row < ROWS; row++) {
      int part = 3 * row / ROWS;
      text.append(row % (ROWS / 3) == 0 ? "#! FIELDS " + headers.get(part) + "\n" : "");
      text.append(rows.get(part).replace("T", "" + row).replace("X", "" + values[row]));
      text.append(row % 1000 == 999 ? "# 1 2\n\n" : "");
    }
    Path cut = Text.write(folder.resolve("cut"), text + "30000 1");
    Notes notes = new Notes();
    Table table = Threads.run(threads, () -> PlumedTableReader.read(cut, notes));
    assertThat(table.blocks().stream().flatMapToDouble(b -> Arrays.stream(b.column("x"))).toArray())
        .isEqualTo(values);
    assertThat(table.blocks()).extracting(Block::line).containsExactly(2L, 10_023L, 20_044L);
    assertThat(notes.caveats().toString()).contains("line 30064", "cut short");

    Path bad = Text.write(folder.resolve("bad"), text.toString().replace("\n25000 ", "\nwhat "));
    assertThatThrownBy(() -> Threads.run(threads, () -> PlumedTableReader.read(bad, new Notes())))
        .hasMessageContainingAll("line 25054", "what");
  }
}
