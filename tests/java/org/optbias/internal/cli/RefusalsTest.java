package org.optbias.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.optbias.internal.fit.ModelFile;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;
import org.optbias.testing.Toy;

class RefusalsTest {
  private static final Toy TOY = Toy.named("double-well");

  @TempDir Path folder;
  private Path colvar;
  private Path out;

  @BeforeEach
  void writeRun() {
    colvar = TOY.colvar(folder.resolve("COLVAR"), TOY.draw(20_000, 1, 1), 3);
    out = folder.resolve("out");
  }

  private List<Object> fit(String target) {
    return List.of(
        "fit",
        colvar,
        "--kt",
        0.25,
        "--log-weight",
        "logw",
        "--diffusion",
        0.25,
        "--target",
        target,
        "-o",
        out);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "y<0||unknown CV 'y'; the CVs are",
        "x<0|--cv y|unknown CV 'y'",
        "x<0 and x>1||is empty",
        "x>5||never sampled",
        "x<5||is everything",
        "x<0|--start -1|already in the target",
        "x<0|--start 3|never sampled",
        "x<0|--start 1,1|one number for each",
        "x<0|--passage-time 1s|reachable range",
        "x<0|--passage-time 1fs|reachable range",
        "x<0|--speedup 0.5|reachable range",
        "x<0|--sigma 1e9|reachable range",
        "x<0|--sigma -1|positive",
        "x<0|--sigma 1 --speedup 2|only one of",
        "x<0|--passage-time soon|not a time",
        "x<0|--skip 100%|out of range",
        "x<0|--skip 1s|too few",
        "x<0|--bins 9000000|limits",
        "x<0|--bins 90000|lower --bins",
        "x<0|--temperature 300|not both",
        "x<0|--sigm 1|did you mean --sigma",
        "x<0|--keep-bias w|not a static bias"
      })
  void badWishesGetOneLine(String target, String options, String cause) {
    assertThat(Cli.refusal(fit(target), options == null ? List.of() : List.of(options.split(" "))))
        .contains(cause);
    assertThat(out).doesNotExist();
  }

  @Test
  void aMissingTemperatureIsNeverGuessed() {
    assertThat(
            Cli.refusal("fit", Cli.EXAMPLE.resolve("HILLS.gz"), "--target", Cli.ALANINE, "-o", out))
        .contains("--temperature", "suggest", "(300 K)");
  }

  @Test
  void groundWithoutSamplesIsNotBridged() {
    TOY.colvar(
        colvar, TOY.draw(20_000, 1, 1).stream().filter(z -> Math.abs(z[0]) > 0.2).toList(), 3);
    assertThat(Cli.refusal(fit("x<-0.5"))).contains("do not connect");
    assertThat(Cli.refusal(fit("abs(x)<0.05"))).contains("never sampled");
  }

  @Test
  void onlyOurOwnUnchangedFilesAreReplaced() {
    Cli.json(fit("x<0"));
    Cli.json(fit("x<-0.5"));
    Text.write(out.resolve("plumed.dat"), "edited");
    assertThat(Cli.refusal(fit("x<0"))).contains("plumed.dat", "--force");
    assertThat(out.resolve("plumed.dat")).hasContent("edited");
    Text.write(out.resolve("notes.txt"), "mine");
    Cli.json(fit("x<0"), "--force");
    assertThat(out.resolve("notes.txt")).hasContent("mine");
    assertThat(Cli.refusal(fit("x<0"))).contains("notes.txt");
  }

  @Test
  void aTableIsReplacedOnlyWhileItIsOurs() {
    List<Object> reweight = List.of("reweight", colvar, "--log-weight", "logw", "-o");
    Cli.json(reweight, out);
    Cli.json(reweight, out);
    Text.write(out, Text.read(out).replaceFirst("\n 1 ", "\n 7 "));
    assertThat(Cli.refusal(reweight, out)).contains("--force");
    assertThat(Cli.refusal(reweight, colvar)).contains("--force");
  }

  @Test
  void valuesMayStartWithAMinusSign() {
    assertThat(
            Cli.json(fit("-x<-0.5"), "--start", "-1", "--min", "-pi/2", "--max", "2")
                .get("start")
                .numbers())
        .containsExactly(-1);
  }

  @Test
  void aModelFromANewerVersionIsRefused() {
    Cli.json(fit("x<0"));
    Path file = out.resolve("model.json");
    Text.write(file, Text.read(file).replace("\"format_version\" : 1", "\"format_version\" : 99"));
    assertThatThrownBy(() -> ModelFile.read(out)).hasMessageContaining("newer optbias");
  }
}
