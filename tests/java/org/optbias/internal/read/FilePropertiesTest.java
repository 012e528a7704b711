package org.optbias.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.optbias.internal.files.Outputs;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.format.plumed.GridFile;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Grid;
import org.optbias.internal.grid.Region;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.grid.Units;
import org.optbias.internal.model.Diffusion;
import org.optbias.internal.model.Landscape;
import org.optbias.internal.model.Model;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Progress;
import org.optbias.internal.table.Block;
import org.optbias.internal.table.Decimals;
import org.optbias.internal.table.RowParser;
import org.optbias.internal.table.TableHints;
import org.optbias.internal.table.TableWriter;
import org.optbias.testing.Cli;
import org.optbias.testing.Metadynamics;
import org.optbias.testing.Text;

class FilePropertiesTest {
  private static final Metadynamics RUN = new Metadynamics(1, 200, 3);

  private static void inFolder(Consumer<Path> test) throws IOException {
    Path folder = Files.createTempDirectory("optbias");
    try {
      test.accept(folder);
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    }
  }

  @Property(tries = 3000, seed = "3")
  void numbersParseAsTheJdkParsesThem(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double value = random.nextGaussian() * Math.pow(10, random.nextInt(-20, 20));
    String text =
        String.format(
            Locale.ROOT, "%." + random.nextInt(18) + (random.nextBoolean() ? "f" : "e"), value);
    RowParser parser = new RowParser(1, false);
    assertThat(parser.parse(text.getBytes(StandardCharsets.US_ASCII), 0, text.length())).isOne();
    assertThat(parser.values()[0]).isCloseTo(Double.parseDouble(text), within(0.0));
    assertThat(Double.parseDouble(Decimals.text(value)))
        .isCloseTo(value, within(1e-11 * Math.abs(value)));
  }

  @Property(tries = 40, seed = "4")
  void tablesAreReadBack(@ForAll long seed, @ForAll boolean csv, @ForAll boolean zipped)
      throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    Map<String, double[]> columns = new LinkedHashMap<>();
    int rows = random.nextInt(1, 300);
    columns.put("time", Fields.of(rows, i -> 0.1 * i));
    List.of("a.b", "sigma_x", "\u03c6")
        .forEach(
            name ->
                columns.put(
                    name,
                    Fields.of(
                        rows, i -> random.nextGaussian() * Math.pow(10, random.nextInt(-9, 15)))));
    inFolder(
        folder -> {
          Path file = folder.resolve(zipped ? "table.gz" : "table");
          new Outputs().add(file, out -> TableWriter.write(out, csv, columns)).writeFiles(false);
          Block block =
              SampleTables.read(
                      file,
                      name -> true,
                      TableHints.NONE,
                      Units.DEFAULT,
                      new Notes(),
                      Progress.NONE)
                  .first();
          columns.forEach(
              (name, values) -> {
                double[] read = block.column(name);
                assertThat(read).hasSize(rows);
                IntStream.range(0, rows)
                    .forEach(
                        i ->
                            assertThat(read[i])
                                .isCloseTo(values[i], within(1e-11 * Math.abs(values[i]))));
              });
        });
  }

  @Property(tries = 25, seed = "5")
  void gridsAndModelsAreReadBack(@ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int n)
      throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    List<Axis> axes =
        IntStream.range(0, n)
            .mapToObj(
                d ->
                    random.nextBoolean()
                        ? Axis.periodic("c" + d, "0", "2*pi")
                        : Axis.bounded("c" + d, -random.nextDouble(), 1e-4))
            .toList();
    Grid grid = new Grid(axes, random.ints(n, 2, 9).toArray());
    Supplier<double[]> field = () -> random.doubles(grid.size()).toArray();
    Tabulated table = Tabulated.withDifferences(grid, field.get());
    Model model =
        new Model(
            new Landscape(grid, field.get(), Fields.where(grid.size(), node -> node % 3 > 0)),
            Diffusion.of(n, (i, j) -> field.get()),
            0.6,
            new Units("kcal/mol", "fs", false));
    ModelFile stored =
        new ModelFile(
            model,
            new Region("\"c0\"<1", axes),
            new double[n],
            "b",
            new ModelFile.Solution("2", 3, 0.1, 0.05),
            0.2,
            List.of("a \"doubt\""));
    inFolder(
        folder -> {
          new Outputs()
              .add(folder.resolve("grid"), out -> GridFile.write(out, false, table, "b.bias"))
              .add(folder.resolve("model.json"), stored::write)
              .writeFiles(false);
          Tabulated read = GridFile.read(folder.resolve("grid"), new Notes());
          assertThat(read.grid().axes()).isEqualTo(axes);
          assertThat(Text.gap(read.values(), table.values())).isLessThan(1e-11);
          assertThat(ModelFile.read(folder))
              .usingRecursiveComparison()
              .ignoringFields("target.condition")
              .isEqualTo(stored);
        });
  }

  private static byte[] mangle(byte[] clean, SplittableRandom random) {
    String text = new String(clean, StandardCharsets.ISO_8859_1);
    List<String> junk =
        List.of(
            "",
            "\n",
            " ",
            "#",
            "-",
            "e9",
            "e300",
            "nan",
            "inf",
            "\0",
            ",",
            "\"",
            "{",
            "...",
            "#! FIELDS time\n",
            "#! SET min_phi 9\n",
            "0",
            "\u00ff");
    for (int edit = random.nextInt(3); edit >= 0; edit--) {
      int from =
          random.nextInt(1 + (random.nextBoolean() ? Math.min(200, text.length()) : text.length()));
      int to =
          Math.min(
              text.length(),
              from + (random.nextInt(8) == 0 ? random.nextInt(100_000) : random.nextInt(12)));
      text = text.substring(0, from) + junk.get(random.nextInt(junk.size())) + text.substring(to);
    }
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }

  @Property(tries = 500, seed = "6", shrinking = ShrinkingMode.OFF)
  void aMangledFileEndsInAResultOrAMessage(@ForAll long seed) throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    Map<String, byte[]> files = new LinkedHashMap<>();
    boolean zipped = random.nextInt(8) == 0;
    files.put(
        "HILLS",
        zipped
            ? SavedFilesTest.gzip(RUN.hills(), true)
            : RUN.hills().getBytes(StandardCharsets.UTF_8));
    String colvar = RUN.colvar(0, 2 + random.nextInt(3));
    files.put(
        "COLVAR",
        (random.nextInt(4) > 0
                ? colvar
                : colvar
                    .replaceAll("#! FIELDS |#! SET.*\n", "")
                    .replace("\n ", "\n")
                    .replace(' ', ','))
            .getBytes(StandardCharsets.UTF_8));
    files.put(
        "plumed.dat",
        "UNITS NATURAL\nphi: TORSION ATOMS=1,2,3,4\nmetad: METAD ARG=phi SIGMA=0.25 GRID_MIN=-pi GRID_MAX=pi TEMP=1\n"
            .getBytes(StandardCharsets.UTF_8));
    String victim = List.copyOf(files.keySet()).get(random.nextInt(5) / 2);
    files.put(victim, mangle(files.get(victim), random));
    inFolder(
        folder -> {
          files.entrySet().stream()
              .filter(file -> file.getKey().equals(victim) || random.nextBoolean())
              .forEach(file -> Text.write(folder.resolve("run/" + file.getKey()), file.getValue()));
          Path out = folder.resolve("out");
          List<List<Object>> commands =
              List.of(
                  List.of("fit", "--target", "phi>0", "-o", out),
                  List.of("reweight", "-o", out),
                  List.of("fes", "-o", out),
                  List.of("fes", "--from", "hills", "-o", out),
                  List.of("inspect"));
          Cli result =
              Cli.run(
                  commands.get(random.nextInt(commands.size())),
                  folder.resolve("run"),
                  "--kt",
                  1,
                  "--debug");
          assertThat(result.status()).as(result.err()).isIn(0, 2);
          assertThat(folder.toFile().list())
              .noneMatch(
                  name -> name.endsWith(".tmp") || (result.status() != 0 && name.equals("out")));
        });
  }
}
