package org.optbias.internal.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.optbias.InputException;
import org.optbias.internal.numerics.Fields;
import org.optbias.internal.support.Notes;

class RegionTest {
  private static final List<Axis> AXES =
      List.of(
          Axis.periodic("phi", "-pi", "pi"),
          Axis.bounded("cv.node-0", -1, 1),
          Axis.bounded("cv", -1, 1));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "abs(phi-0.9)<0.3|0.7|true",
        "abs(phi-0.9)<0.3|1.3|false",
        "phi=2.8:-2.8|3|true",
        "phi=2.8:-2.8|-3|true",
        "phi=2.8:-2.8|0|false",
        "phi=3:4|-2.5|true",
        "phi=-pi:pi|3.1|true",
        "phi>0|7|true",
        "0<phi<1|1.5|false",
        "cv.node-0==0.25|0|true",
        "cv-0==0.5|0|true",
        "'cv.node-0'-cv<0|0|true",
        "-2^2==-4 and 2^3^2==512|0|true",
        "not phi>1 or cv>9 and cv<0|0|true",
        "2pi>6.28 and 1e-1<0.2|0|true",
        "max(phi,cv)==0.5|0|true"
      })
  void evaluates(String text, double phi, boolean expected) {
    assertThat(new Region(text, AXES).contains(new double[] {phi, 0.25, 0.5})).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "psi<1|unknown CV 'psi'", "phi2<1|unknown CV 'phi2'", "phi+1|condition is needed",
            "(phi<1|not closed",
        "exec(phi)<1|unknown function", "phi=1|low:high", "phi<|missing", "phi<1;|unexpected"
      })
  void namesTheFault(String text, String cause) {
    assertThatThrownBy(() -> new Region(text, AXES))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void refusesDeepAndLongText() {
    assertThatThrownBy(() -> new Region("(".repeat(500) + "phi<1" + ")".repeat(500), AXES))
        .hasMessageContaining("limit of 64");
    assertThatThrownBy(() -> new Region("phi" + "+1".repeat(5000) + "<1", AXES))
        .hasMessageContaining("limit of 4000");
  }

  @Test
  void edgeCellsCountByTheirShare() {
    List<Axis> axes = List.of(Axis.bounded("x", -1, 1), Axis.bounded("y", 0, 1));
    Grid grid = Grid.withBins(axes, 20, 10);
    double area = Fields.dot(new Region("x^2+y^2<0.4", axes).shares(grid), grid.volumes()) * 0.01;
    assertThat(area).isCloseTo(0.2 * Math.PI, withinPercentage(0.2));
  }

  @ParameterizedTest
  @CsvSource({"abs(phi-3)<0.3,1", "phi>0,0", "abs(phi)>2.8,0", "phi=2.7:3.3,0"})
  void warnsOfAPatchThatTheBoundaryCuts(String text, int warnings) {
    Notes notes = new Notes();
    new Region(text, AXES.subList(0, 1)).warnIfCut(new Grid(AXES.subList(0, 1), 100), notes);
    assertThat(notes.warnings()).hasSize(warnings);
  }
}
