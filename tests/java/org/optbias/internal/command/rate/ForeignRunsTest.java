package org.optbias.internal.command.rate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.optbias.testing.Cli.json;
import static org.optbias.testing.Cli.refusal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.optbias.internal.files.JsonValue;
import org.optbias.testing.Cli;
import org.optbias.testing.Engines;
import org.optbias.testing.Text;

/** Runs that optbias did not set up. */
class ForeignRunsTest {
  private static final String METAD =
      "m: METAD ARG=x SIGMA=0.1 HEIGHT=0.5 PACE=100 BIASFACTOR=8 TEMP=1";
  private static final String COMMITTOR = "COMMITTOR ARG=x BASIN_LL1=0.8 BASIN_UL1=5 STRIDE=5";

  private static final String LOG =
      "PLUMED: PLUMED is starting\nPLUMED: Action UNITS\nPLUMED:   using natural units\n";

  @TempDir Path folder;

  private static String input(String... lines) {
    return "UNITS NATURAL\np: DISTANCE ATOMS=1,2 COMPONENTS\nx: COMBINE ARG=p.x PERIODIC=NO\n"
        + String.join("\n", lines)
        + "\n";
  }

  /** A run with rows at the times 0 to 20, in the last of which x has this value. */
  private Path run(String name, String columns, double end, DoubleFunction<double[]> values) {
    double start = -1 - name.hashCode() % 997 * 1e-4;
    Text.write(
        folder.resolve(name + "/COLVAR"),
        Text.table(
            "time x " + columns,
            IntStream.rangeClosed(0, 20)
                .mapToObj(
                    time ->
                        DoubleStream.concat(
                                DoubleStream.of(time, time < 20 ? start : end),
                                Arrays.stream(values.apply(time)))
                            .toArray())
                .toList()));
    return folder.resolve(name);
  }

  private static JsonValue first(Object... args) {
    return json("rate", List.of(args)).get("ensembles").item(0);
  }

  /** With V = ln(1 + t), the rescaled time up to 20 is 220. */
  @Test
  void metadynamicsIsRescaledByItsBiasOrByAcc() {
    Text.write(
        folder.resolve("plumed.dat"), input(METAD, "w: UPPER_WALLS ARG=x AT=2 KAPPA=9", COMMITTOR));
    Path byBias = run("a", "m.bias w.bias", 0.9, time -> new double[] {Math.log1p(time), 3});
    Path byAcc = run("b", "m.acc", 0.9, time -> new double[] {1 + time / 2});
    for (Path run : List.of(byBias, byAcc)) {
      JsonValue ensemble = first(run);
      assertThat(ensemble.get("bias").text()).isEqualTo("metadynamics");
      assertThat(ensemble.get("mfpt_rescaled").number()).isCloseTo(220, withinPercentage(0.01));
    }
    assertThat(refusal("rate", run("c", "w.bias", 0.9, time -> new double[] {0})))
        .contains("no column m.bias");
  }

  @Test
  void accNeedsNoTemperature() {
    Path run =
        run("a", "m.bias m.acc", 0.9, time -> new double[] {2.5 * Math.log1p(time), 1 + time / 2});
    assertThat(first(run, "--target", "x>0.8").get("mfpt_rescaled").number())
        .isCloseTo(220, withinPercentage(0.01));
  }

  /**
   * PLUMED divides by the step's number, and prints 1 at its first step. With exp(V / kT) = 7
   * throughout, 40 time units are 280, less what the one row at a restart adds.
   */
  @ParameterizedTest
  @CsvSource({"0,false", "5000,false", "0,true", "5000,true"})
  void accIsRightAfterALateStartOrARestart(int start, boolean restarted) {
    StringBuilder text = new StringBuilder();
    int length = restarted ? 20 : 40;
    for (int from = start; from < start + 40; from += length) {
      text.append("#! FIELDS time x m.acc\n");
      for (int row = 0; row <= 10 * length; row++) {
        double time = from + row / 10.0;
        text.append(time + (time == start + 40 ? " 1 " : " -1 "));
        text.append((row == 0 ? 1 : 7 * (time - from) / time) + "\n");
      }
    }
    Path run = Text.write(folder.resolve("COLVAR"), text);
    assertThat(first(run, "--target", "x>0.8").get("mfpt_rescaled").number())
        .isCloseTo(280, within(0.71));
  }

  @Test
  void accWithShiftedTimesIsRefused() {
    Path run = run("a", "m.acc", 0.9, time -> new double[] {time / 5000});
    assertThat(refusal("rate", run, "--target", "x>0.8")).contains("not those that PLUMED printed");
  }

  @ParameterizedTest
  @CsvSource({"time (ns),ns", "time [us],us", "time (\u00b5s),us"})
  void aUnitMayFollowItsNameAfterABlank(String header, String unit) {
    JsonValue rate =
        json("rate", Text.write(folder.resolve("a.csv"), header + "\n1\n3\n"), "--unbiased");
    assertThat(rate.get("time_unit").text()).isEqualTo(unit);
    assertThat(rate.get("mfpt").number()).isCloseTo(2, within(1e-5));
  }

  @Test
  void aCommittorThatStopsNothingNeedsATarget() {
    Text.write(
        folder.resolve("plumed.dat"),
        input(METAD, COMMITTOR + " BASIN_LL2=-2 BASIN_UL2=-1.5 NOSTOP"));
    Path run = run("a", "m.bias", 0.9, time -> new double[] {1});
    assertThat(refusal("rate", run)).contains("NOSTOP", "--target");
    assertThat(first(run, "--target", "x>0.8").get("mfpt_rescaled").number())
        .isCloseTo(20 * Math.E, withinPercentage(0.01));
  }

  @Test
  void aBiasValueIsKnownByTheFunctionThatFeedsIt() {
    for (int height : new int[] {2, 4}) {
      Text.write(
          folder.resolve(height + "/plumed.dat"),
          input(
              "f: CUSTOM ARG=x FUNC=" + height + "*step(-x) PERIODIC=NO",
              "b: BIASVALUE ARG=f",
              COMMITTOR));
      run(height + "/1", "b.bias", 0.9, time -> new double[] {time % 10 == 0 ? 0 : height});
    }
    assertThat(json("rate", folder).get("doubts").texts().toString()).contains("no common rate");
    JsonValue ladder = json("rate", folder, "--remove-bias", "b", "--kt", 1);
    assertThat(ladder.get("ensembles").items()).hasSize(2);
    assertThat(Cli.messages(ladder)).doesNotContain("no common rate");
  }

  @Test
  void hillsCannotBePartOfTheSystem() {
    Text.write(folder.resolve("plumed.dat"), input("b: BIASVALUE ARG=x", METAD, COMMITTOR));
    Path run = run("a", "m.bias b.bias", 0.9, time -> new double[] {1, time % 2});
    assertThat(Cli.messages(json("rate", run))).contains("--remove-bias m,b");
    assertThat(json("rate", run, "--remove-bias", "b").get("doubts").texts().toString())
        .contains("growing bias m", "--remove-bias b,m");
  }

  @Test
  void opesActsWithItsPrintedBiasPlusTheBarrier() {
    Text.write(
        folder.resolve("plumed.dat"),
        input("o: OPES_METAD ARG=x PACE=50 BARRIER=6 TEMP=1", COMMITTOR));
    JsonValue ensemble = first(run("a", "o.bias", 0.9, time -> new double[] {-1}));
    assertThat(ensemble.get("bias").text()).isEqualTo("opes");
    assertThat(ensemble.get("acceleration").number())
        .isCloseTo(Math.exp(5), withinPercentage(0.01));
  }

  @Test
  void theLogGivesAnArrivalBetweenRows() {
    Text.write(folder.resolve("plumed.dat"), input(METAD, COMMITTOR));
    Path arrived = run("a", "m.bias", -1, time -> new double[] {1});
    Path other = run("b", "m.bias", -1, time -> new double[] {1});
    Text.write(
        arrived.resolve("p.log"),
        LOG + "#! FIELDS time x basin\n 20.5 0.83 1\n#! SET COMMITTED TO BASIN 1\n");
    Text.write(other.resolve("p.log"), LOG);
    JsonValue ensemble = first(folder);
    assertThat(ensemble.get("censored").number()).isEqualTo(1);
    assertThat(ensemble.get("mfpt_rescaled").number())
        .isCloseTo(40.5 * Math.E, withinPercentage(0.01));
  }

  @Test
  void runsStoppedBetweenRowsWithoutARecordAreDoubted() {
    for (int run = 1; run <= 12; run++) {
      int last = 10 * run;
      Text.write(
          folder.resolve(run + "/COLVAR"),
          Text.table(
              "time x m.acc",
              IntStream.rangeClosed(0, last)
                  .mapToObj(
                      time -> new double[] {time, time == last && last % 20 == 0 ? 1 : -last, 5})
                  .toList()));
    }
    assertThat(json("rate", folder, "--target", "x>0.8").get("doubts").texts().get(0))
        .contains("end early", "put their logs beside them");
  }

  @Test
  void eachRecipeIsAnEnsemble() {
    for (int pace : new int[] {100, 900}) {
      Text.write(
          folder.resolve(pace + "/plumed.dat"),
          input(METAD.replace("100", "" + pace), COMMITTOR + " BASIN_LL2=-9 BASIN_UL2=-8"));
      IntStream.range(0, 3)
          .forEach(k -> run(pace + "/" + k, "m.acc", 0.9, time -> new double[] {9000.0 / pace}));
    }
    Path failed = Text.write(folder.resolve("failed/notes"), "").getParent();
    JsonValue rate = json("rate", folder.resolve("900"), folder.resolve("100"), failed);
    assertThat(
            rate.get("ensembles").items().stream()
                .map(one -> Math.round(one.get("acceleration").number())))
        .containsExactly(90L, 10L);
    assertThat(Cli.messages(rate)).contains("failed holds no COLVAR", "COMMITTOR has 2 basins");
  }

  @Test
  void aBiasThatNoClockUndoesIsRefused() {
    Text.write(
        folder.resolve("plumed.dat"),
        input("m: MOVINGRESTRAINT ARG=x STEP0=0 AT0=-1 KAPPA0=9 STEP1=99 AT1=1", COMMITTOR));
    assertThat(refusal("rate", run("a", "m.bias", 0.9, time -> new double[] {1}), "--kt", 1))
        .contains("MOVINGRESTRAINT");
  }

  @Test
  void tablesOfTimes() {
    Path named =
        Text.write(
            folder.resolve("a.csv"), ",time (ns),acc,censored\n0,1,10,0\n1,2,20,0\n2,3,30,1\n");
    JsonValue rate = json("rate", named);
    assertThat(rate.get("time_unit").text()).isEqualTo("ns");
    assertThat(rate.get("mfpt").number()).isCloseTo(70, within(1e-9));
    assertThat(json("rate", named, "--time-unit", "ps").get("mfpt").number())
        .isCloseTo(70e3, within(1e-6));

    Path bare = Text.write(folder.resolve("b.dat"), "1 10\n2 20\n");
    assertThat(refusal("rate", bare)).contains("--columns time,acc");
    JsonValue assumed = json("rate", bare, "--columns", "time,acc");
    assertThat(assumed.get("mfpt").number()).isCloseTo(25, within(1e-9));
    assertThat(Cli.messages(assumed)).contains("taken to be in ps");

    Path plain = Text.write(folder.resolve("c.csv"), "time\n1\n3\n");
    assertThat(refusal("rate", plain)).contains("--unbiased");
    assertThat(json("rate", plain, "--unbiased").get("mfpt").number()).isCloseTo(2, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2,-5,0|acceleration",
        "2,nan,0|acceleration",
        "0,5,0|time",
        "2,inf,0|acceleration",
        "2,5,2|0 or 1",
        "2|1 cell",
        "1e300,1e300,0|too large"
      })
  void aBadRowIsNamed(String row, String cause) {
    Path table =
        Text.write(
            folder.resolve("a.csv"), "time,acc,censored\n1,10,0\n3,10,0\n" + row + "\n4,10,0\n");
    assertThat(refusal("rate", table)).contains("line 4", cause);
  }

  /** PLUMED's own mean over every step is the reference for the rows' integral. */
  @Test
  void realPlumedAgreesWithItself() {
    double total = 0;
    for (int seed = 1; seed <= 4; seed++) {
      Path run =
          Text.write(
                  folder.resolve(seed + "/plumed.dat"),
                  input(
                      "u: CUSTOM ARG=x FUNC=7*(x^2-1)^2 PERIODIC=NO",
                      "pes: BIASVALUE ARG=u",
                      METAD + " ACCELERATION",
                      "PRINT ARG=x,m.bias STRIDE=7 FILE=COLVAR",
                      "DUMPFORCES ARG=x STRIDE=500 FILE=forces",
                      "PRINT ARG=m.acc FILE=.acc",
                      COMMITTOR))
              .getParent();
      Text.write(
          run.resolve(".in"),
          "temperature 1\n"
              + "tstep 0.01\n"
              + "friction 3\n"
              + "dimension 1\n"
              + "nstep 100000\n"
              + "ipos -1\n"
              + "periodic false\n"
              + "idum "
              + seed
              + "\n");
      Text.write(run.resolve("md.log"), Engines.run(run, "plumed", "--no-mpi", "pesmd", ".in"));
      double[] times = Text.column(run.resolve(".acc"), "time");
      total +=
          times[times.length - 1] * Text.column(run.resolve(".acc"), "m.acc")[times.length - 1];
    }
    JsonValue ensemble = first(folder);
    assertThat(ensemble.get("censored").number()).isZero();
    assertThat(ensemble.get("mfpt_rescaled").number()).isCloseTo(total / 4, withinPercentage(3));
  }
}
