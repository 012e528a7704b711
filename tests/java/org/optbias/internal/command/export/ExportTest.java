package org.optbias.internal.command.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.optbias.Ensemble;
import org.optbias.Fit;
import org.optbias.OptimalBias;
import org.optbias.Run;
import org.optbias.internal.files.JsonValue;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.format.gromacs.Mdp;
import org.optbias.internal.format.plumed.Action;
import org.optbias.internal.format.plumed.PlumedInput;
import org.optbias.internal.format.plumed.StopRule;
import org.optbias.internal.support.Notes;
import org.optbias.testing.Cli;
import org.optbias.testing.Engines;
import org.optbias.testing.Text;

class ExportTest extends ExportFixture {
  @Test
  void theFitsDoubtsAreWarningsAndThereIsNoVerdict() {
    Path fit = fit(TORSIONS, "x=2.8:-2.8 and y>0", TWO_TORSIONS);
    Path model = fit.resolve("model.json");
    Text.write(
        model, Text.read(model).replaceFirst("(\"doubts\" *: *)\\[ *]", "$1[\"Too short.\"]"));
    JsonValue result = Cli.json(export(fit, "--runs", 1));
    assertThat(result.get("warnings").texts()).contains("From the fit: Too short.");
    assertThat(result.keys()).doesNotContain("verdict");
  }

  @Test
  void everyRunEquilibratesWithItsOwnSeedAndIsWatchedAtEveryStep() {
    JsonValue result =
        Cli.json(
            export(
                fit(TORSIONS, "x=2.8:-2.8 and y>0", TWO_TORSIONS),
                "--runs",
                12,
                "--equilibrate",
                "20ps"));
    // The first row of the runs in the shared ensembles, which start from this structure.
    assertThat(result.get("structure_cvs").numbers())
        .containsExactly(new double[] {-1.3433, 1.0479}, within(0.005));
    List<Mdp> runs =
        IntStream.rangeClosed(1, 12)
            .mapToObj(k -> Mdp.read(ensemble().resolve("run-%03d/md.mdp".formatted(k))))
            .toList();
    assertThat(seeds()).hasSize(24).doesNotHaveDuplicates();
    assertThat(Mdp.read(ensemble().resolve("equilibration/run-001/md.mdp")).entries())
        .containsEntry("gen-vel", "yes")
        .containsEntry("gen-temp", "300")
        .containsEntry("nsteps", "10000");
    assertThat(runs.get(0).entries())
        .containsEntry("integrator", "sd")
        .containsEntry("gen-vel", "no")
        .containsEntry("continuation", "yes")
        .containsEntry("rcoulomb", "1.2");
    PlumedInput input = PlumedInput.read(ensemble().resolve("plumed.dat"), new Notes());
    Action stop = input.named("COMMITTOR").get(0);
    assertThat(stop.value("STRIDE")).isEqualTo("1");
    assertThat(stop.numbers("BASIN_UL1")[0]).isCloseTo(-2.8, within(1e-9));
    assertThat(stop.numbers("BASIN_LL2"))
        .containsExactly(new double[] {2.8, 0, -1e30}, within(1e-9));
    assertThat(input.named("EXTERNAL").get(0).value("FILE")).isEqualTo("../bias.grid");
  }

  @Test
  void localIncludesComeAlong() {
    Text.write(folder.resolve("parts/inner.itp"), "; the inner part\n");
    Text.write(folder.resolve("parts/outer.itp"), "#include \"inner.itp\"\n");
    Path topology =
        Text.write(
            folder.resolve("system/my.top"),
            "#include \"../parts/outer.itp\"\n" + Text.read(Cli.EXAMPLE.resolve("topol.top")));
    Cli.json(export(fit(TORSIONS, "x>1", TWO_TORSIONS), "-p", topology));
    assertThat(Text.read(ensemble().resolve("topol.top")))
        .contains("the inner part", "#include \"amber99sb-ildn.ff/forcefield.itp\"")
        .doesNotContain("#include \"../");
  }

  @Test
  void whatCannotRunIsRefusedWithItsCause() {
    assertThat(Cli.refusal(export(fit(TORSIONS, "y>0.5 and x<0", TWO_TORSIONS))))
        .contains("conf.gro", "already in the target");
    assertThat(Cli.refusal(export(fit("", "x>1", TWO_TORSIONS)))).contains("FILL IN");
    assertThat(
            Cli.refusal(
                export(
                    fit(TORSIONS.replace("7,9,15,17", "9,15,17,19"), "x>1", TWO_TORSIONS),
                    "--no-plumed")))
        .contains("not consecutive");
    assertThat(
            Cli.refusal(
                export(
                    fit(
                        "c: CENTER ATOMS=1,2\n" + TORSIONS.replace("=5,", "=c,"),
                        "x>1",
                        TWO_TORSIONS),
                    "--no-plumed")))
        .contains("real atoms");
    assertThat(
            Cli.refusal(
                export(
                    fit(
                        TORSIONS + "d: DISTANCE ATOMS=1,9\nw: UPPER_WALLS ARG=d AT=1 KAPPA=1\n",
                        "x>1",
                        TWO_TORSIONS),
                    "--no-plumed")))
        .contains("another CV");
    Path fit = fit(TORSIONS, "x>1", TWO_TORSIONS);
    String topology = Text.read(Cli.EXAMPLE.resolve("topol.top"));
    Path mapped =
        Text.write(
            folder.resolve("mapped.top"),
            topology.replace("; Include water", "[ cmap ]\n5 7 9 15 17 1\n;"));
    assertThat(Cli.refusal(export(fit, "--no-plumed", "-p", mapped)))
        .contains("mapped.top", "CMAP of its own");
    Path charmm =
        Text.write(folder.resolve("charmm.top"), topology.replace("amber99sb-ildn", "charmm27"));
    assertThat(Cli.refusal(export(fit, "--no-plumed", "-p", charmm))).contains("CMAP of its own");
    assertThat(
            Cli.refusal(export(fit, "-f", Text.write(folder.resolve("hot.mdp"), "ref_t = 310\n"))))
        .contains("310 K", "300 K");
    assertThat(
            Cli.refusal(
                export(fit, "-f", Text.write(folder.resolve("em.mdp"), "integrator = steep\n"))))
        .contains("dynamics");
    assertThat(Cli.refusal(export(fit, "-c", Text.write(folder.resolve("cut.gro"), "title\n22\n"))))
        .contains("cut.gro, line 3");
    assertThat(Cli.refusal("export", fit, "-o", ensemble())).contains("--structure");
    assertThat(ensemble()).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hypot(x-1,y)<1 or not -x^2>-6.25 and y<=x",
        "x=2:y-1 and log10(abs(y))>=-0.5 and sign(y)!=-1",
        "mod(x+y,2)<0.5 and pow(2,x)>ln(3)*sec(y/4) and atan2(y,x)<1 and floor(x)==1",
        "x=2.8:-2.8 and y>0 or 0<x<1"
      })
  void plumedStopsExactlyInTheTarget(String target) {
    Engines.require("plumed");
    Path fit = fit(TORSIONS, target, TWO_TORSIONS);
    List<double[]> rows = new ArrayList<>();
    SplittableRandom random = new SplittableRandom(1);
    IntStream.range(0, 1000)
        .forEach(
            k ->
                rows.add(
                    new double[] {
                      k, random.nextDouble(-Math.PI, Math.PI), random.nextDouble(-Math.PI, Math.PI)
                    }));
    Text.write(
        folder.resolve("points"),
        Text.table(
            "time x y\n" + Text.PHI.replace("phi", "x") + Text.PHI.replace("phi", "y"), rows));
    ModelFile stored = ModelFile.read(fit);
    Text.write(
        folder.resolve("stop.dat"),
        "x: READ FILE=points VALUES=x IGNORE_TIME IGNORE_FORCES\n"
            + "y: READ FILE=points VALUES=y IGNORE_TIME IGNORE_FORCES\n"
            + "optbias: BIASVALUE ARG=x\n"
            + String.join(
                "\n",
                StopRule.actions(stored.target(), stored.model().grid().axes(), stored.label()))
            + " NOSTOP\n");
    Engines.run(folder, "plumed", "driver", "--noatoms", "--plumed", "stop.dat");
    List<Integer> stops =
        Text.read(folder.resolve(StopRule.ARRIVED))
            .lines()
            .filter(line -> !line.startsWith("#"))
            .map(line -> (int) Double.parseDouble(line.strip().split(" +")[0]))
            .toList();
    IntPredicate inside = k -> stored.target().contains(Arrays.copyOfRange(rows.get(k), 1, 3));
    // COMMITTOR reports each entry into a basin, so every stop is inside and no entry is missed.
    assertThat(stops)
        .allMatch(inside::test)
        .containsAll(
            IntStream.range(1, 1000)
                .filter(k -> inside.test(k) && !inside.test(k - 1))
                .boxed()
                .toList())
        .hasSizeGreaterThan(5);
  }

  @Test
  void plumedFindsTheCvsThatAreNotPlain() {
    Engines.require("plumed");
    Path fit =
        fit("c: CENTER ATOMS=5\n" + TORSIONS.replace("=5,", "=c,"), "y>0.5 and x<0", TWO_TORSIONS);
    assertThat(Cli.refusal(export(fit))).contains("x = -1.34, y = 1.05", "already in the target");
  }

  /** The seeds of all runs and their equilibrations. */
  private List<String> seeds() {
    try (Stream<Path> files = Files.walk(ensemble())) {
      return files
          .filter(file -> file.endsWith("md.mdp"))
          .sorted()
          .map(file -> Mdp.read(file).entries().get("ld-seed"))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void aSecondExportDrawsNewSeedsUnlessItIsGivenOne() {
    Path fit = fit(TORSIONS, "x>1", TWO_TORSIONS);
    long seed = (long) Cli.json(export(fit, "--runs", 3)).get("seed").number();
    List<String> first = seeds();
    Cli.json(export(fit, "--runs", 3));
    assertThat(seeds()).doesNotContainAnyElementsOf(first);
    Cli.json(export(fit, "--runs", 3, "--seed", seed));
    assertThat(seeds()).isEqualTo(first);
  }

  @Test
  void theRunsStayAtTheModelsTemperature() {
    Path fit = fit(TORSIONS, "x>1", TWO_TORSIONS);
    String plain = Text.read(Cli.EXAMPLE.resolve("md.mdp"));
    Path ramp =
        Text.write(
            folder.resolve("ramp.mdp"),
            plain
                + "annealing = single\n"
                + "annealing_npoints = 2\n"
                + "annealing-time = 0 200\n"
                + "annealing-temp = 50 300\n");
    assertThat(Cli.messages(Cli.json(export(fit, "-f", ramp, "--runs", 1)))).contains("annealing");
    assertThat(
            Text.read(ensemble().resolve("run-001/md.mdp"))
                + Text.read(ensemble().resolve("equilibration/run-001/md.mdp")))
        .doesNotContain("annealing");
    Path isolated = Text.write(folder.resolve("nve.mdp"), "integrator = md\nref-t = 300\n");
    assertThat(Cli.messages(Cli.json(export(fit, "-f", isolated, "--runs", 1))))
        .contains("no thermostat");
    assertThat(Text.read(ensemble().resolve("equilibration/run-001/md.mdp"))).contains("v-rescale");
    assertThat(
            Cli.refusal(
                export(fit, "-f", Text.write(folder.resolve("two.mdp"), "ref-t = 300 400\n"))))
        .contains("400 K");
    assertThat(
            Cli.refusal(
                export(fit, "-f", Text.write(folder.resolve("awh.mdp"), plain + "awh = yes\n"))))
        .contains("awh");
  }

  @Test
  void aStructureOutsideTheBasinOrTheGridIsNamed() {
    // The structure has x = 0.6 nm or so, and the wells are at 0.75 and 0.85.
    List<Object> far =
        List.of(
            "--potential",
            "20*((x-0.8)^2/0.0025-1)^2",
            "--min",
            0.7,
            "--max",
            0.9,
            "--start",
            0.75);
    assertThat(Cli.refusal(export(fit("x: DISTANCE ATOMS=2,19\n", "x>0.84", far))))
        .contains("outside the bias's grid");
    List<Object> wells =
        List.of("--potential", "10*cos(3*x+1)", "--min", -2.4, "--max", 3.5, "--start", 0.7);
    assertThat(Cli.messages(Cli.json(export(fit(TORSIONS, "x<-2.2", wells), "--runs", 1))))
        .contains("outside the start's basin");
  }

  @Test
  void anEnergyCvIsUnknownAndAnEngineWithoutItFails() {
    List<Object> wells =
        List.of(
            "--potential", "20*(((x+40)/20)^2-1)^2", "--min", -100, "--max", 20, "--start", -60);
    Path fit = fit("e: ENERGY\nx: COMBINE ARG=e PERIODIC=NO\n", "x>-25", wells);
    JsonValue result =
        Cli.json(export(fit, "--runs", 1, "--equilibrate", "0.1ps", "--max-time", "0.1ps"));
    assertThat(result.get("structure_cvs").isNull()).isTrue();
    assertThat(Cli.messages(result)).contains("potential energy");
    Path gmx =
        Text.write(
            folder.resolve("gmx"),
            "#!/bin/sh\n"
                + "[ $1 != mdrun ] || { echo ' 0.0 0.0' >.energy; touch confout.gro state.cpt;"
                + " }\n");
    assertThat(gmx.toFile().setExecutable(true)).isTrue();
    assertThat(Engines.attempt(folder, "env", "GMX=" + gmx, ensemble().resolve("run.sh")).out())
        .contains("run-001 failed", "passes no ENERGY");
  }

  @Test
  void aFitInMemoryIsExportedAsItsFolderIs() {
    Fit fit = OptimalBias.toward(Cli.ALANINE).passageTime("10ps").fit(Run.of(Cli.EXAMPLE));
    Ensemble.of(fit).from(Cli.EXAMPLE).runs(1).seed(1).export().write(ensemble());
    fit.write(folder.resolve("fit"));
    Ensemble.of(folder.resolve("fit"))
        .from(Cli.EXAMPLE)
        .runs(1)
        .seed(1)
        .export()
        .write(folder.resolve("other"));
    for (String name :
        List.of("plumed.dat", "bias.grid", "run-001/md.mdp", "equilibration/wall.grid")) {
      assertThat(ensemble().resolve(name))
          .hasSameBinaryContentAs(folder.resolve("other").resolve(name));
    }
  }
}
