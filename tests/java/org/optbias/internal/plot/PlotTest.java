package org.optbias.internal.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.StringReader;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.internal.grid.Axis;
import org.optbias.internal.grid.Units;
import org.optbias.internal.numerics.Fields;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

class PlotTest {
  private static final Scale UNIT = Scale.of("x", "").between(-1, 1);
  private static final Scale TORSION = Scale.cv(Axis.periodic("phi", "-pi", "pi"), "");
  private static final Frame FRAME =
      new Frame(Ruler.of(UNIT, List.of(), 0), Ruler.of(UNIT, List.of(), 0), 0, 0, 200, 200);

  /** The texts of a plot, as an XML parser reads them. */
  private static List<String> texts(Plot plot) throws Exception {
    String svg = plot.figure("A \"title\" <b>", "A & B").svg();
    assertThat(svg).doesNotContain("NaN", "Infinity");
    NodeList nodes =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(svg)))
            .getElementsByTagName("text");
    return IntStream.range(0, nodes.getLength())
        .mapToObj(k -> nodes.item(k).getTextContent())
        .toList();
  }

  /** The square of the distance from the middle of the frame. */
  private static double[] bowl(int nodes) {
    return Fields.of(
        nodes * nodes,
        k -> {
          int row = k / nodes;
          return Math.pow(2.0 * (k % nodes) / (nodes - 1) - 1, 2)
              + Math.pow(2.0 * row / (nodes - 1) - 1, 2);
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {11, 80, 500})
  void contourOfABowlIsACircle(int nodes) {
    Contours contours = new Contours(FRAME, bowl(nodes), nodes);
    List<double[]> lines = contours.withoutRim(contours.above(0.25));
    assertThat(lines).hasSize(1);
    for (int k = 0; k < lines.get(0).length; k += 2) {
      assertThat(Math.hypot(lines.get(0)[k] - 100, lines.get(0)[k + 1] - 100))
          .isCloseTo(50, within(0.1));
    }
    assertThat(contours.withoutRim(contours.above(1.5)))
        .as("the four corners")
        .hasSizeBetween(4, 5);
  }

  @Test
  void contoursAreLabelledOverTheRangeThatIsSet() throws Exception {
    Plot plot =
        Plot.map(
            TORSION,
            TORSION,
            new Heat(
                Scale.freeEnergy("F", Units.DEFAULT),
                Palette.VIRIDIS,
                41,
                Fields.scaled(bowl(41), 35),
                new double[0]));
    assertThat(texts(plot)).contains("phi (degrees)", "\u2212180", "90", "F (kJ/mol)", "70");
    List<String> ranged = texts(plot.withFreeEnergies(0, 30));
    assertThat(ranged)
        .doesNotContain("70")
        .filteredOn("20"::equals)
        .as("on the bar and on its line")
        .hasSize(2);
  }

  @Test
  void pathLeavesByOneEndOfAPeriodAndReturnsByTheOther() {
    Drawing drawing =
        Painter.draw(
            Plot.of(TORSION, UNIT)
                .add(
                    "",
                    Series.Style.PATH,
                    new double[] {2.5, 3, -3, -2.5},
                    new double[] {0, 0.1, 0.2, 0.3}));
    List<double[]> lines =
        drawing.shapes().stream()
            .flatMap(
                shape ->
                    shape instanceof Drawing.Stroke stroke && stroke.width() == 2
                        ? stroke.lines().stream()
                        : Stream.empty())
            .toList();
    assertThat(lines).hasSize(2);
    assertThat(lines.get(0)[5])
        .as("the height at both ends")
        .isCloseTo(lines.get(1)[1], within(0.01));
    assertThat(lines.get(0)[4] - lines.get(0)[0]).isBetween(0.0, drawing.width() / 6.0);
  }

  @Test
  void timesAndAnglesAreConvertedAlikeOnTheAxesAndInTheNumbers() throws Exception {
    Plot plot =
        Plot.of(Scale.time("time", Units.DEFAULT), TORSION)
            .add(
                "=run",
                Series.Style.POINTS,
                new double[] {0, 20_000},
                new double[] {0, Math.PI / 2},
                0,
                Math.PI / 18);
    assertThat(texts(plot)).contains("time (ns)", "20");
    assertThat(plot.figure("", "").csv().lines())
        .startsWith("series,time (ns),phi (degrees),low,high")
        .last()
        .asString()
        .endsWith(",20,90,80,100")
        .doesNotStartWith("=");
    assertThat(
            texts(
                Plot.of(Scale.time("time", Units.DEFAULT).log(), UNIT)
                    .add("", Series.Style.LINE, new double[] {1, 1e6}, new double[2])))
        .contains("1 \u00b5s");
  }

  @Test
  void usersTextStaysText() throws Exception {
    assertThat(
            texts(
                Plot.intervals(
                    Scale.of("<script>&", ""),
                    List.of(new Plot.Interval("a\u0001</text>", 1, 0, Double.POSITIVE_INFINITY)))))
        .contains("<script>&", "a?</text>");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -1, 1e-300, 1e300, Double.NaN, Double.POSITIVE_INFINITY})
  void anyNumbersGiveAFigure(double value) throws Exception {
    for (Scale scale :
        List.of(Scale.of("y", ""), Scale.of("y", "").log(), Scale.time("t", Units.DEFAULT).log())) {
      for (double[] values :
          List.of(
              new double[0],
              new double[] {value},
              new double[] {value, 1},
              new double[] {value, value})) {
        for (Series.Style style : Series.Style.values()) {
          assertThat(
                  texts(
                      Plot.of(scale, scale)
                          .add("a", style, values, values, values)
                          .level("b", value, value, 2)))
              .isNotEmpty();
        }
      }
      for (double other : new double[] {value, 1}) {
        assertThat(
                texts(
                    Plot.map(
                        UNIT,
                        UNIT,
                        new Heat(
                            scale,
                            Palette.MAGMA,
                            2,
                            new double[] {value, value, other, other},
                            new double[4]))))
            .isNotEmpty();
      }
    }
  }
}
