package org.optbias;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.optbias.internal.support.Setting;

class ArchitectureTest {
  /** Each package may use only those before it. The public API stands just below the command. */
  private static final List<String> ORDER =
      List.of(
          "support",
          "numerics",
          "formula",
          "grid",
          "files",
          "table",
          "format.csv",
          "format.gromacs",
          "format.plumed",
          "read",
          "hills",
          "reweight",
          "model",
          "sampling",
          "control",
          "bases",
          "dynamics",
          "flood",
          "fes",
          "fit",
          "kinetics",
          "frames",
          "candidates",
          "passage",
          "rate",
          "rate.input",
          "plot",
          "report",
          "command.inspect",
          "command.reweight",
          "command.fes",
          "command.fit",
          "command.kinetics",
          "command.scan",
          "command.cvs",
          "command.flood",
          "command.simulate",
          "command.passages",
          "command.rate",
          "command.export",
          "command.paper",
          "live.protocol",
          "live.state",
          "live.explore",
          "live.drive",
          "live.net",
          "command.serve",
          "",
          "cli");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.optbias");

  private static int rank(String name) {
    int rank = ORDER.indexOf(name.replaceFirst("org\\.optbias(\\.internal\\.)?", ""));
    assertThat(rank).as(name).isNotNegative();
    return rank;
  }

  @Test
  void arrowsRunOneWay() {
    assertThat(CLASSES).isNotEmpty();
    for (var source : CLASSES) {
      for (var dependency : source.getDirectDependenciesFromSelf()) {
        var target = dependency.getTargetClass();
        if (target.getPackageName().startsWith("org.optbias")
            && !target.isEquivalentTo(InputException.class)
            && !target.isEquivalentTo(Measurement.class)) {
          assertThat(rank(target.getPackageName()))
              .as(dependency.getDescription())
              .isLessThanOrEqualTo(rank(source.getPackageName()));
        }
      }
    }
  }

  /** A constant would keep the terms of whoever happened to load its class. */
  @Test
  void noConstantHoldsTheNameOfASetting() {
    for (var access : CLASSES.get(Setting.class).getFieldAccessesToSelf()) {
      if (access.getOrigin().getName().equals("<clinit>")) {
        assertThat(access.getOriginOwner().getName()).containsAnyOf("Setting", "Flags");
      }
    }
  }
}
