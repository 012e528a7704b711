package org.optbias.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.internal.files.JsonValue;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;

/** Files as people save them give the clean file's result, or a message with the cause. */
class SavedFilesTest {
  private static final String HEADER = "#! FIELDS time phi m.rbias\n" + Text.PHI;
  private static final String ROWS = "0.0 -1.25 0.500\n0.5 2.50 -0.250\n1.0 3.00 1.125\n";
  private static final String CLEAN = HEADER + ROWS;
  private static final String CSV = "time,phi,m.rbias\n" + ROWS.replace(' ', ',');

  @TempDir Path folder;

  static byte[] gzip(String text, boolean finish) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    GZIPOutputStream out = new GZIPOutputStream(bytes, true);
    out.write(text.getBytes(StandardCharsets.UTF_8));
    out.flush();
    if (finish) {
      out.close();
    }
    return bytes.toByteArray();
  }

  private List<Object> reweight(byte[] bytes) {
    return List.of(
        "reweight",
        Text.write(folder.resolve("data"), bytes),
        "--kt",
        1,
        "--skip",
        0,
        "-o",
        folder.resolve("w"));
  }

  private List<Object> reweight(String text) {
    return reweight(text.getBytes(StandardCharsets.UTF_8));
  }

  private String assertClean(Object... command) {
    JsonValue summary = Cli.json(command);
    assertThat(Text.column(folder.resolve("w"), "time")).containsExactly(0, 0.5, 1);
    assertThat(Text.column(folder.resolve("w"), "phi")).containsExactly(-1.25, 2.5, 3);
    assertThat(Text.column(folder.resolve("w"), "logweight")).containsExactly(0.5, -0.25, 1.125);
    return Cli.messages(summary);
  }

  static Stream<String> harmless() {
    return Stream.of(
            CLEAN,
            CSV,
            CLEAN.toUpperCase(Locale.ROOT),
            CLEAN.replace("FIELDS", "fields").replace("SET", "set"),
            CSV.replace("m.rbias", "m.RBIAS").replace("time", "Time"),
            CSV.replace(',', '\t'),
            CSV.replace(',', ';').replaceAll("(\\d)\\.", "$1,"),
            CLEAN.replaceAll("(\\d)\\.", "$1,"),
            CLEAN.replace(' ', ';').replaceAll("(\\d)\\.", "$1,"),
            CSV.replaceAll("[^,\n]+", "\"$0\""))
        .flatMap(
            text ->
                Stream.of(
                    text,
                    text.replace("\n", "\r\n"),
                    text.replace('\n', '\r'),
                    "\ufeff" + text,
                    "My run 2, day 3\n\n" + text,
                    text.replace("\n", "\n\n"),
                    text.strip(),
                    text + ";;\n"));
  }

  @ParameterizedTest
  @MethodSource("harmless")
  void spellings(String text) {
    assertClean(reweight(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM"})
  void encodings(String charset) {
    assertClean(reweight(CLEAN.getBytes(Charset.forName(charset))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.5", "1.5 0.10 0.1", "1.5 0.10 -", "1.5 0.10\n", "1.5 0.1\0\0\0\0"})
  void aLastRowCutByACrash(String rest) {
    assertThat(assertClean(reweight(CLEAN + rest))).contains("line 7", "cut short");
  }

  @Test
  void aHeaderThatWasPastedKeepsItsPeriod() {
    assertClean(
        reweight(HEADER.replace(' ', '\u00a0').replace("phi", "\u001b[31mphi\u001b[0m") + ROWS));
    assertThat(Text.read(folder.resolve("w"))).contains("#! SET min_phi -pi");
  }

  @Test
  void fortranExponents() {
    String rows = "0.0D+00 -1.25d0 5.0D-01\n5.0D-01 .25D1 -25D-2\n1.0D+00 3.0D+00 1.125D+00\n";
    assertClean(reweight(HEADER + rows));
    assertClean(reweight("time,phi,m.rbias\n" + rows.replace(' ', ',')));
  }

  @Test
  void aRowOfUnitsAndAnEmptyColumn() {
    assertClean(reweight(CSV.replace("rbias\n", "rbias\nps,rad,kT\n")));
    assertClean(reweight(CSV.replace("\n", ",\n").replace("rbias,", "rbias,remarks")));
  }

  @Test
  void aHeaderGluedToACutRow() {
    assertThat(
            assertClean(reweight(CLEAN.replace("1.0 3.00", "0.7 1.00 0.1" + HEADER + "1.0 3.00"))))
        .contains("precedes the header");
  }

  @Test
  void columnsThatFuseOrChange() {
    assertThat(assertClean(reweight(CLEAN.replace(" -", "-").replace("phi-pi", "phi -pi"))))
        .contains("run into each other");
    assertClean(
        reweight(
            CLEAN.replace("1.0 3.00 1.125", "#! FIELDS time m.rbias d phi\n1.0 1.125 7 3.00")));
  }

  @Test
  void gzipInSeveralMembersOrCutOff() throws IOException {
    for (boolean finish : new boolean[] {true, false}) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      bytes.write(gzip(CLEAN.substring(0, CLEAN.indexOf("1.0 3")), finish));
      bytes.write(gzip(HEADER + "1.0 3.00 1.125\n", finish));
      assertThat(assertClean(reweight(bytes.toByteArray())).contains("cut off")).isEqualTo(!finish);
    }
    byte[] damaged = gzip(CLEAN, true);
    damaged[damaged.length - 6]++;
    assertThat(Cli.refusal(reweight(damaged))).contains("checksum");
  }

  @Test
  void aDeletedHeaderIsNamedAndCanBeGiven() {
    assertThat(Cli.refusal(reweight(ROWS))).contains("line 1", "no header", "--columns");
    assertThat(Cli.refusal(reweight(ROWS + CLEAN))).contains("line 1", "no header");
    assertClean(reweight(ROWS), "--columns", "time,phi,m.rbias", "--period", "phi=-pi:pi");
    assertThat(Text.read(folder.resolve("w"))).contains("#! SET min_phi -pi");
  }

  @Test
  void damageInTheMiddleIsLocated() {
    assertThat(Cli.refusal(reweight(CLEAN.replace("2.50", "2.5x"))))
        .contains("data, line 5", "'2.5x'");
    assertThat(Cli.refusal(reweight(CLEAN.replace("2.50 ", ""))))
        .contains("data, line 5", "3 values");
    assertThat(Cli.refusal(reweight(CSV.replace("2.50", "\"2,500\""))))
        .contains("line 3", "'2,500'");
    assertThat(Cli.refusal(reweight(CSV.replace("0.0,", "n/a,")))).contains("line 2", "'n/a'");
    assertThat(Cli.refusal(reweight(CSV.replace("0.5,", "#N/A,")))).contains("line 3", "'#N/A'");
    assertThat(Cli.refusal(reweight(CLEAN + "1".repeat(2 << 20)))).contains("line 7", "limit");
  }

  @Test
  void xvgAnglesBecomeRadiansAndResiduesStayApart() {
    String rama =
        "# made by gmx rama\n"
            + "@ title \"Ramachandran Plot\"\n"
            + "@ xaxis label \"Phi\"\n"
            + "@ yaxis label \"Psi\"\n"
            + "-90 180 ALA-2\n"
            + "0 0 GLY-3\n"
            + "45 90 ALA-2\n";
    assertThat(Cli.refusal(reweight(rama))).contains("ALA-2, GLY-3", "--residue");
    Cli.json(reweight(rama), "--residue", "ALA-2", "--timestep", "2ns");
    assertThat(Text.column(folder.resolve("w"), "phi"))
        .containsExactly(new double[] {-Math.PI / 2, Math.PI / 4}, within(1e-10));
    assertThat(Text.column(folder.resolve("w"), "time")).containsExactly(0, 2000);
    assertThat(Text.read(folder.resolve("w"))).contains("#! SET max_psi pi");
    Cli.json(
        reweight(
            "@ xaxis label \"Time (ns)\"\n"
                + "@ yaxis label \"Distance (nm)\"\n"
                + "@ s0 legend \"end to end\"\n"
                + "0 1.5\n"
                + "0.1 1.6\n"));
    assertThat(Text.column(folder.resolve("w"), "time")).containsExactly(0, 100);
    assertThat(Text.column(folder.resolve("w"), "end_to_end")).containsExactly(1.5, 1.6);
  }

  @Test
  void aColumnNameIsNoFormulaInCsv() {
    Path data = Text.write(folder.resolve("data"), "#! FIELDS time @1\n0 1\n1 2\n");
    Cli.json("reweight", data, "-o", folder.resolve("w.csv"));
    assertThat(Text.read(folder.resolve("w.csv"))).startsWith("time,'@1,bias");
  }
}
