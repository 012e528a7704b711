package org.optbias.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.optbias.InputException;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Region;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;
import org.optbias.testing.Toy;

class AnglesTest {
  private static final List<Axis> CVS =
      List.of(
          Axis.periodic("phi", "-pi", "pi"),
          Axis.periodic("chi", "-180", "180"),
          Axis.bounded("theta", 0, Math.PI),
          Axis.bounded("d", 2, 30));

  private static final List<Object> COSINES =
      List.of("--potential", "3*cos(2*x)+sin(x)", "--cv", "x", "--kt", 1, "--diffusion", 1);

  @TempDir Path folder;

  /** The point is phi = 1 (57.3 degrees), chi = 170, theta = 2 (114.6 degrees) and d = 10. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "phi>57deg | true",
        "phi > 58 deg | false",
        "abs(phi-50deg)<8\u00b0 | true",
        "phi=150deg:60deg | true",
        "phi=-pi:60deg | true",
        "phi=2.8:-2.8 | false",
        "phi=6:7.5 | true",
        "phi*180/pi>57 | true",
        "20*cos(phi)+100>110 | true",
        "chi=150:-170 | true",
        "abs(chi-160)<20 | true",
        "chi*pi/180>169deg | true",
        "theta=114deg:115deg | true",
        "atan2(d,10)>44deg | true",
        "d<100 | true"
      })
  void soundConditionsKeepTheirMeaning(String text, boolean holds) {
    assertThat(new Region(text, CVS).contains(new double[] {1, 170, 2, 10})).isEqualTo(holds);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "phi>60 | write 60deg",
        "-60<phi | write -60deg",
        "phi=150:-170 | write 150deg",
        "phi=-180:0 | write -180deg",
        "abs(phi-60)<1 | write 60deg",
        "abs(phi-60deg)<20 | write 20deg",
        "(phi+80)^2+d^2<400 | write 80deg",
        "cos(phi-60)>0.9 | write 60deg",
        "d>3 and not 0<phi<90 | write 90deg",
        "phi=-5:5deg | give both in deg",
        "chi>60deg | leave deg out",
        "abs(chi-60)<20deg | leave deg out",
        "d=10deg:20deg | leave deg out"
      })
  void slipsAreRefused(String text, String remedy) {
    assertThatThrownBy(() -> new Region(text, CVS))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(text, "radians", remedy);
  }

  private List<Object> fit(String period, String target) {
    return Stream.concat(
            Stream.of("fit", "--period", period, "--target", target, "-o", folder),
            COSINES.stream())
        .toList();
  }

  @Test
  void startsAndPeriodsTakeDegrees() {
    List<Object> radians = fit("x=-pi:pi", "x=pi/3:2*pi/3");
    double expected = Cli.json(radians, "--start", "-pi/2").get("mfpt_unbiased").number();
    JsonValue degrees =
        Cli.json(
            fit("x=-180deg:180deg", "x=60deg:120deg"), "--start", "-90deg", "--min", "-180deg");
    assertThat(degrees.get("mfpt_unbiased").number()).isCloseTo(expected, withinPercentage(1e-6));
    assertThat(Text.read(folder.resolve("bias.grid"))).contains("min_x -pi\n", "max_x pi\n");
    assertThat(
            Cli.json("simulate", folder, "--max-steps", 1, "--start", "-45deg")
                .get("start")
                .numbers())
        .containsExactly(-Math.PI / 4);
    assertThat(Cli.refusal("simulate", folder, "--start", -45)).contains("radians");
    assertThat(Cli.refusal(radians, "--start", -90)).contains("radians", "-90deg");
    assertThat(Cli.refusal(radians, "--min", -180)).contains("radians");
    assertThat(Cli.refusal(radians, "--passage-time", "10deg")).contains("10deg");
  }

  @Test
  void aCvInDegreesTakesBareNumbersOnly() {
    List<Object> fit = fit("x=-180:180", "x=150:-170");
    assertThat(Cli.json(fit, "--start", -90).get("start").numbers()).containsExactly(-90);
    assertThat(Cli.refusal(fit, "--start", "-90deg")).contains("leave deg out");
    assertThat(Cli.refusal("simulate", folder, "--start", "-90deg")).contains("leave deg out");
  }

  @Test
  void aDistanceTakesNoDegrees() {
    Toy toy = Toy.named("double-well");
    toy.colvar(folder.resolve("run/COLVAR"), toy.draw(2000, 1, 1), 3);
    List<Object> fes =
        List.of(
            "fes",
            folder.resolve("run"),
            "--cv",
            "x",
            "--kt",
            0.25,
            "--log-weight",
            "logw",
            "--difference",
            "x<30deg",
            "x>30deg",
            "-o",
            folder.resolve("f"));
    Text.write(folder.resolve("run/plumed.dat"), "x: DISTANCE ATOMS=1,2\n");
    assertThat(Cli.refusal(fes)).contains("x is a DISTANCE", "leave deg out");
    Text.write(folder.resolve("run/plumed.dat"), "x: ANGLE ATOMS=1,2,3\n");
    Cli.json(fes);
  }

  @Test
  void differencesTakeDegrees() {
    List<Object> fes =
        List.of("fes", Cli.EXAMPLE, "--cv", "phi", "-o", folder.resolve("f"), "--difference");
    assertThat(Cli.refusal(fes, "phi=-180:0", "phi=0:180")).contains("radians");
    assertThat(Cli.json(fes, "phi=-180deg:0", "phi=0:180deg").get("difference").number())
        .isEqualTo(Cli.json(fes, "phi=-pi:0", "phi=0:pi").get("difference").number());
  }
}
