package org.optbias;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** Each package may use only those before it. The public API stands between job and cli. */
  private static final List<String> ORDER =
      List.of(
          "text",
          "space",
          "io",
          "hills",
          "reweight",
          "solver",
          "model",
          "control",
          "bases",
          "dynamics",
          "plot",
          "report",
          "job",
          "check",
          "export",
          "paper",
          "live",
          "",
          "cli");

  private static int rank(String name) {
    int rank = ORDER.indexOf(name.replaceFirst("org\\.optbias(\\.internal\\.)?", ""));
    assertThat(rank).as(name).isNotNegative();
    return rank;
  }

  @Test
  void arrowsRunOneWay() {
    var classes =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.optbias");
    assertThat(classes).isNotEmpty();
    for (var source : classes) {
      for (var dependency : source.getDirectDependenciesFromSelf()) {
        var target = dependency.getTargetClass();
        if (target.getPackageName().startsWith("org.optbias")
            && !target.isEquivalentTo(InputException.class)) {
          assertThat(rank(target.getPackageName()))
              .as(dependency.getDescription())
              .isLessThanOrEqualTo(rank(source.getPackageName()));
        }
      }
    }
  }
}
