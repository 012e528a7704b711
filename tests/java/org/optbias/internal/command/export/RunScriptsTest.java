package org.optbias.internal.command.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.internal.files.JsonValue;
import org.optbias.testing.Cli;
import org.optbias.testing.Engines;
import org.optbias.testing.Text;

/** The scripts of an export, on a stand-in for GROMACS. */
class RunScriptsTest {
  /** What mdrun does at its last step. */
  private static final String ENDS = "touch confout.gro state.cpt";

  @TempDir Path folder;

  private Path fit(String name, double speedup) {
    Path fit = folder.resolve(name);
    Cli.json(
        "fit",
        "--potential",
        "6*cos(2*x)",
        "--period",
        "x=-pi:pi",
        "--min",
        "-pi",
        "--max",
        "pi",
        "--start",
        -1.5,
        "--temperature",
        300,
        "--diffusion",
        0.1,
        "--target",
        "x=1:2",
        "--speedup",
        speedup,
        "-o",
        fit);
    Text.write(
        fit.resolve("plumed.dat"),
        "x: TORSION ATOMS=5,7,9,15\n" + Text.read(fit.resolve("plumed.dat")));
    return fit;
  }

  private Path ensemble() {
    return folder.resolve("it's \"$my\" `ensemble` @RUNS@");
  }

  private List<Object> export(Path fit, int runs) {
    return List.of("export", fit, "--from", Cli.EXAMPLE, "-o", ensemble(), "--runs", runs);
  }

  /** A GROMACS that notes its calls, ends each equilibration, and does this in place of a run. */
  private String gmx(String production) {
    Path gmx =
        Text.write(
            folder.resolve("fake bin/gmx"),
            """
            #!/bin/sh
            if [ "$1" = --version ]; then echo 'MPI library: thread_mpi'; exit; fi
            test -f md.mdp && test -f ../plumed.dat && echo "$@" >>calls || exit 1
            [ "$1" = mdrun ] || exit 0
            case $PWD in */equilibration/*) %s; exit ;; esac
            %s
            """
                .formatted(ENDS, production));
    assertThat(gmx.toFile().setExecutable(true)).isTrue();
    return "GMX=" + gmx;
  }

  private String runAll(String gmx) {
    return Engines.run(folder, "env", gmx, ensemble().resolve("run.sh"));
  }

  private void submit(String gmx, int task, String... settings) throws IOException {
    Path spool =
        Files.copy(
            ensemble().resolve("slurm.sh"),
            folder.resolve("slurm_script"),
            StandardCopyOption.REPLACE_EXISTING);
    Engines.run(
        folder,
        Stream.of(
                List.of("env", gmx, "SLURM_ARRAY_TASK_ID=" + task, "SLURM_SUBMIT_DIR=/"),
                List.of(settings),
                List.of("sh", spool))
            .flatMap(List::stream)
            .toArray());
  }

  @Test
  void theScriptsSurviveAnyPathAndSlurmsCopy() throws IOException {
    Path fit = fit("my 'fit'", 3);
    Cli.json(export(fit, 9));
    submit(gmx(ENDS), 8);
    assertThat(Text.read(ensemble().resolve("run-008/calls")))
        .contains(
            "grompp -f md.mdp",
            "-t ../equilibration/run-008/state.cpt",
            "mdrun -plumed ../plumed.dat -ntmpi 1 -ntomp 1");
    assertThat(ensemble().resolve("run-001/calls")).doesNotExist();
    assertThat(
            Engines.run(
                folder,
                "env",
                "GMX=fake bin/gmx",
                "JOBS=2",
                "MDRUN_OPTIONS=-nt 4",
                ensemble().resolve("run.sh")))
        .hasLineCount(8);
    assertThat(Text.read(ensemble().resolve("run-001/calls"))).contains("-ntmpi 1 -nt 4\n");
    assertThat(Text.read(ensemble().resolve("run-008/calls"))).hasLineCount(2);
    assertThat(Engines.attempt(folder, ensemble().resolve("run.sh"), 10).out())
        .contains("from 1 to 9");
    assertThat(Cli.refusal(export(fit, 9), "--force")).contains("have started");
  }

  @Test
  void aLadderHasOneArrayWithinSlurmsLimit() throws IOException {
    fit("ladder/rung-1", 10);
    fit("ladder/rung-2", 3);
    List<JsonValue> rungs =
        Cli.json(export(folder.resolve("ladder"), 501)).get("ensembles").items();
    assertThat(rungs.get(0).get("max_time").number())
        .isLessThan(rungs.get(1).get("max_time").number() / 3);
    assertThat(ensemble().resolve("rung-2/bias.grid"))
        .hasSameBinaryContentAs(folder.resolve("ladder/rung-2/bias.grid"));
    assertThat(Text.read(ensemble().resolve("slurm.sh"))).contains("--array=1-1000\n");
    submit(gmx(ENDS), 2);
    submit(gmx(ENDS), 3, "TASKS=499");
    try (Stream<Path> files = Files.walk(ensemble())) {
      assertThat(
              files
                  .filter(file -> file.endsWith("finished"))
                  .map(file -> ensemble().relativize(file.getParent()).toString()))
          .containsExactlyInAnyOrder(
              "rung-1/run-002",
              "rung-2/run-501",
              "rung-1/run-003",
              "rung-2/run-001",
              "rung-2/run-500");
    }
  }

  @Test
  void anEngineThatIgnoresCommittorIsStoppedAndItsTableEndsOnTheArrival() {
    Path fit = fit("fit", 3);
    Cli.json(export(fit, 2));
    String gmx =
        gmx(
            """
            trap 'touch stopped; exit 1' TERM
            printf '%s\\n' '#! FIELDS time x other.bias' '0 -1.5 7' '9 0.5 6' '18 0.9 5' >COLVAR
            printf '%s\\n' '#! FIELDS time x other.bias basin' ' 10.25 1.01 4 1' >.arrived
            for _ in $(seq 100); do sleep 0.2; done
            """);
    Engines.run(folder, "env", gmx, ensemble().resolve("run.sh"), 2);
    assertThat(ensemble().resolve("run-002/stopped")).exists();
    assertThat(ensemble().resolve("run-002/finished")).exists();
    assertThat(Text.column(ensemble().resolve("run-002/COLVAR"), "other.bias"))
        .containsExactly(7, 6, 4);
    for (Path runs : List.of(ensemble(), ensemble().resolve("run-002/COLVAR"))) {
      JsonValue result = Cli.json("passages", fit, runs);
      assertThat(result.get("mfpt").number()).isEqualTo(10.25);
      assertThat(Cli.messages(result)).contains("never started", "run-001");
    }
  }

  @Test
  void aRunThatStopsEarlyGoesOnFromItsCheckpoint() {
    Cli.json(export(fit("fit", 3), 1));
    assertThat(runAll(gmx("touch state.cpt"))).contains("run-001 is not finished");
    assertThat(ensemble().resolve("run-001/finished")).doesNotExist();
    assertThat(runAll(gmx(ENDS))).contains("run-001 finished");
    assertThat(Text.read(ensemble().resolve("run-001/calls")))
        .containsOnlyOnce("grompp")
        .containsOnlyOnce("-cpi state.cpt");
    assertThat(Text.read(ensemble().resolve("equilibration/run-001/calls"))).hasLineCount(2);
  }

  @Test
  void aFailedRunIsReportedAndNotMarkedFinished() {
    Path fit = fit("fit", 3);
    Cli.json(export(fit, 2));
    Cli result = Engines.attempt(folder, "env", gmx("exit 1"), ensemble().resolve("run.sh"));
    assertThat(result.status()).isNotZero();
    assertThat(result.out()).contains("run-002 failed");
    assertThat(ensemble().resolve("run-001/finished")).doesNotExist();
    assertThat(Cli.refusal("passages", fit, ensemble())).contains("no run has written");
  }
}
