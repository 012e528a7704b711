package org.optbias.internal.command.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.optbias.internal.files.JsonValue;
import org.optbias.testing.Cli;
import org.optbias.testing.Engines;
import org.optbias.testing.Text;

/**
 * PLUMED runs a random input on a random walk of six atoms, and must then load the input that a fit
 * of that run writes. {@code -Doptbias.inputs=N} tries more inputs.
 */
class RandomInputsTest {
  private static final int ATOMS = 6;
  private static final int FRAMES = 600;

  @TempDir Path folder;

  private SplittableRandom random = new SplittableRandom(0);
  private Path work = Path.of("");

  /** Whether the CV needs something that no input for a new run can have. */
  private boolean beyondRepair;

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("optbias.inputs", 24));
  }

  private String any(String... options) {
    return options[random.nextInt(options.length)];
  }

  private String maybe(String... options) {
    return random.nextBoolean() ? any(options) : "";
  }

  /** Writes a file somewhere, and gives a path to it from the working folder. */
  private String file(String name, String text) {
    String path = any("", "", "data/", "../common/") + name;
    Path file = Text.write(work.resolve(path).normalize(), text);
    return random.nextInt(5) == 0 ? file.toAbsolutePath().toString() : path;
  }

  private String structure(String name) {
    StringBuilder pdb = new StringBuilder();
    for (int atom = 1; atom <= ATOMS; atom++) {
      pdb.append(
          String.format(
              Locale.ROOT,
              "ATOM  %5d  C%d  ALA A%4d    %8.3f%8.3f%8.3f  1.00  1.00\n",
              atom,
              atom,
              1,
              5.0 * atom,
              1.0 * atom * atom % 7,
              2.0 * atom % 3));
    }
    String path = file(name, pdb + "END\n");
    return path.contains(" ") || random.nextBoolean() ? "{" + path + "}" : path;
  }

  /** Actions that define {@code x}, with a bar between their words. */
  private List<String> definition() {
    String index = file("index.ndx", "[ pair ]\n1 2\n[ rest ]\n3 4 5 6\n");
    String components = "d:|DISTANCE|ATOMS=1,2|COMPONENTS";
    return switch (random.nextInt(13)) {
      case 0 -> List.of("x:|DISTANCE|ATOMS=" + any("1,2", "{1,2}", "{1 2}", "1-2"));
      case 1 -> List.of("x:|DISTANCE|ATOMS=" + any("{@ndx:{" + index + " pair}}", "@ndx:" + index));
      case 2 ->
          List.of(
              "g:|GROUP|NDX_FILE=" + index + "|NDX_GROUP=rest",
              "c:|CENTER|ATOMS=g|WEIGHTS=1,1,1,2",
              "x:|DISTANCE|ATOMS=c,1");
      case 3 -> List.of("x:|COORDINATION|GROUPA=1|GROUPB=2-6|SWITCH={RATIONAL R_0=1.5 NN=2 MM=4}");
      case 4 -> List.of("x:|RMSD|REFERENCE=" + structure("ref.pdb") + "|TYPE=OPTIMAL");
      case 5 ->
          List.of(
              components,
              "x:|COMBINE|ARG="
                  + any("(d\\.[xy])", "d.*", "*.x", "{(d\\.[xyz])}")
                  + "|PERIODIC=NO");
      case 6 -> List.of(components, "x:|CUSTOM|ARG=d.x,d.y|VAR=a,b|FUNC={a + 0.5 * b}|PERIODIC=NO");
      case 7 ->
          List.of("ds:|DISTANCES|GROUPA=1|GROUPB=2-4|MEAN", "x:|COMBINE|ARG=ds.mean|PERIODIC=NO");
      case 8 ->
          List.of(
              "cn:|DISTANCES|GROUP=1-6|LESS_THAN={RATIONAL" + " R_0=3}",
              "x:|COMBINE|ARG=" + any("cn.lessthan", "cn.*") + "|PERIODIC=NO");
      case 9 ->
          List.of(
              "MOLINFO|STRUCTURE=" + structure(any("ref.pdb", "my ref.pdb")),
              "x:|DISTANCE|ATOMS=@C1-A1,@C2-A1");
      case 10 ->
          List.of(
              "FIT_TO_TEMPLATE|REFERENCE=" + structure("ref.pdb") + "|TYPE=SIMPLE",
              "p:|POSITION|ATOM=1",
              "x:|COMBINE|ARG=p.x|PERIODIC=NO");
      case 11 ->
          List.of("m_d:|DISTANCE|ATOMS=@replicas:{{1,2} {3,4}}", "x:|COMBINE|ARG=m_d|PERIODIC=NO");
      default -> {
        beyondRepair = true;
        yield List.of(
            "d:|DISTANCE|ATOMS=1,2",
            "first:|METAD|ARG=d|SIGMA=0.05|HEIGHT=0.001|PACE=20|TEMP=300|FILE=first.hills",
            "x:|COMBINE|ARG=d,first.bias|COEFFICIENTS=1,0|PERIODIC=NO");
      }
    };
  }

  private List<String> actions() {
    List<String> actions =
        new ArrayList<>(List.of(maybe("UNITS|ENERGY=kcal/mol", "UNITS|TIME=fs")));
    actions.addAll(definition());
    actions.add("y:|DISTANCE|ATOMS=3,4");
    actions.add(maybe("w:|UPPER_WALLS|ARG=x|AT=900|KAPPA=1", "LOWER_WALLS|ARG=x|AT=-900|KAPPA=1"));
    actions.add(
        "m:|METAD|ARG=x|SIGMA=0.05|HEIGHT=0.001|PACE=20|TEMP=300"
            + maybe("|BIASFACTOR=8", "|FILE={my.hills}"));
    actions.add(
        maybe(
            "t:|COMBINE|PERIODIC=NO|ARG="
                + any(
                    "(.*\\.bias)",
                    "*.bias",
                    "m.*",
                    "(m\\..*)",
                    "m.bias,y",
                    "{m.bias y}",
                    "([xy])")));
    if (!actions.get(actions.size() - 1).isEmpty()) {
      actions.add(maybe("u:|CUSTOM|ARG=t|FUNC=2*x|PERIODIC=NO", "u:|COMBINE|ARG=(t)|PERIODIC=NO"));
    }
    actions.add(
        maybe("rw:|REWEIGHT_BIAS|TEMP=300", "FLUSH|STRIDE=100", "DUMPFORCES|ARG=x|FILE=forces"));
    actions.add(maybe("h:|HISTOGRAM|ARG=y|GRID_MIN=0|GRID_MAX=9|GRID_BIN=20|BANDWIDTH=0.3"));
    actions.add("PRINT|FILE=COLVAR|ARG=x,m.bias" + (beyondRepair ? ",d,first.bias" : ""));
    actions.removeIf(String::isEmpty);
    return actions;
  }

  /** An action in any of the ways that PLUMED lets it be typed. */
  private String typed(String action) {
    List<String> words = new ArrayList<>(List.of(action.split("\\|")));
    String label = words.get(0).endsWith(":") ? words.remove(0) : "";
    if (!label.isEmpty() && random.nextInt(3) == 0) {
      words.add("LABEL=" + label.replace(":", ""));
      label = "";
    }
    String name = words.remove(0);
    if (random.nextInt(4) == 0) {
      name = name.toLowerCase(Locale.ROOT);
      words.replaceAll(
          word ->
              word.startsWith("ARG=") || word.startsWith("ATOMS=")
                  ? word.substring(0, word.indexOf('=')).toLowerCase(Locale.ROOT)
                      + word.substring(word.indexOf('='))
                  : word);
    }
    StringBuilder text = new StringBuilder((label + " " + name).strip());
    if (random.nextBoolean()) {
      words.forEach(word -> text.append(any(" ", "  ", "\t")).append(word));
      return text + maybe(" # PRINT ARG=nothing") + "\n";
    }
    text.append(" ...\n");
    for (String word : words) {
      String lines =
          word.startsWith("SWITCH") ? word.replace(" R_0", any(" ", "\n    ") + "R_0") : word;
      text.append("  ").append(lines).append(maybe(" ...", " # a comment", "\n")).append('\n');
    }
    return text + "..." + (label.isEmpty() ? maybe(" " + name) : "") + "\n";
  }

  private String input(List<String> actions, int depth) {
    if (depth > 2 || actions.size() < 2 || random.nextInt(3) == 0) {
      return String.join("", actions.stream().map(this::typed).toList());
    }
    int from = 1 + random.nextInt(actions.size() - 1);
    int to = from + 1 + random.nextInt(actions.size() - from);
    String part = file("part" + depth + ".inc", input(actions.subList(from, to), depth + 1));
    return input(actions.subList(0, from), 3)
        + typed("INCLUDE|FILE=" + any(part, "{" + part + "}"))
        + input(actions.subList(to, actions.size()), 3);
  }

  private Path trajectory(String name, int frames) {
    SplittableRandom noise = new SplittableRandom(1);
    double[] offsets = new double[3 * ATOMS];
    StringBuilder xyz = new StringBuilder();
    for (int frame = 0; frame < frames; frame++) {
      xyz.append(ATOMS).append("\n50 50 50\n");
      for (int i = 0; i < offsets.length; i++) {
        offsets[i] = 0.8 * offsets[i] + 0.1 * noise.nextGaussian();
        xyz.append(i % 3 == 0 ? "X " : " ")
            .append((float) (offsets[i] + (i % 3 == 0 ? i / 3.0 : 0)));
        xyz.append(i % 3 == 2 ? "\n" : "");
      }
    }
    return Text.write(folder.resolve(name), xyz);
  }

  private static Cli drive(Path where, String input, Path frames) {
    return Engines.attempt(
        where,
        "plumed",
        "--no-mpi",
        "driver",
        "--ixyz",
        frames,
        "--timestep",
        0.1,
        "--plumed",
        input);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void plumedLoadsEveryInputThatIsCalledComplete(long seed) throws IOException {
    Engines.require("plumed");
    random = new SplittableRandom(seed);
    String top = any("plumed.dat", "meta.inp", "../plumed.dat", "../input/plumed.dat");
    work = Files.createDirectories(folder.resolve("job/work"));
    String text = input(actions(), 0) + maybe("ENDPLUMED\nMETAD ARG=nothing\n");
    Text.write(work.resolve(top).normalize(), text);
    Cli run = drive(work, top, trajectory("walk.xyz", FRAMES));
    assertThat(run.status()).as("the input must be valid:\n" + text + run.out()).isZero();

    // The run is fetched from the cluster, which breaks its absolute paths.
    Path moved = Files.move(folder.resolve("job"), folder.resolve("fetched"));
    double[] x = Text.column(moved.resolve("work/COLVAR"), "x");
    Arrays.sort(x);
    Path out = folder.resolve("out");
    JsonValue fit =
        Cli.json(
            "fit",
            moved,
            "--cv",
            "x",
            "--target",
            "x>" + x[FRAMES * 4 / 5],
            "--start",
            x[FRAMES / 3],
            "--diffusion",
            1,
            "--bins",
            30,
            "--speedup",
            1.5,
            "-o",
            out);
    String written = Text.read(out.resolve("plumed.dat"));
    boolean complete = fit.get("plumed_input_complete").flag();
    assertThat(complete)
        .as(text + "\n" + written)
        .isEqualTo(!beyondRepair)
        .isEqualTo(!written.contains("FILL IN"));
    if (complete) {
      Files.move(moved, folder.resolve("gone"));
      Cli rerun = drive(out, "plumed.dat", trajectory("start.xyz", 2));
      assertThat(rerun.status()).as(text + "\n" + written + rerun.out()).isZero();
      assertThat(Text.column(out.resolve("COLVAR"), "x")[0])
          .isEqualTo(Text.column(folder.resolve("gone/work/COLVAR"), "x")[0]);
    }
  }
}
