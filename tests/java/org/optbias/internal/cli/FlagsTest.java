package org.optbias.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.optbias.OptimalBias;
import org.optbias.Run;
import org.optbias.internal.support.Setting;
import org.optbias.testing.Cli;

class FlagsTest {
  private static final Pattern FLAG = Pattern.compile("--[a-z][a-z-]*");

  private static Set<String> flagsIn(String text) {
    return FLAG.matcher(text).results().map(flag -> flag.group()).collect(Collectors.toSet());
  }

  private static Set<String> flags() {
    Set<String> flags = flagsIn(Cli.run("completion").out());
    assertThat(flags).contains("--passage-time", "--keep-bias", "--listen");
    return flags;
  }

  @Test
  void everySettingIsAFlagAndAPublicMethod() throws Exception {
    Set<String> methods = new HashSet<>();
    try (Stream<Path> files = Files.list(Path.of("src/main/java/org/optbias"))) {
      for (Path file : files.toList()) {
        String name = file.getFileName().toString();
        if (name.matches("[A-Z]\\w*\\.java")) {
          for (Method method :
              Class.forName("org.optbias." + name.replace(".java", "")).getMethods()) {
            methods.add(method.getName());
          }
        }
      }
    }
    Set<String> flags = flags();
    for (Setting setting : Setting.values()) {
      assertThat(methods).contains(setting.method());
      assertThat(flags).containsAll(flagsIn(Flags.of(setting)));
    }
  }

  @Test
  void nothingBelowTheCommandLineNamesAFlag() throws IOException {
    Set<String> flags = flags();
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (!file.getParent().endsWith("cli")) {
          assertThat(flagsIn(Files.readString(file))).as("%s", file).noneMatch(flags::contains);
        }
      }
    }
  }

  @Test
  void aRemedyIsInItsCallersTerms() {
    assertThat(Cli.refusal("fit", "--potential", "x^2", "--target", "x>1", "-o", "unwritten"))
        .contains("add --temperature K or --kt E");
    assertThatThrownBy(() -> OptimalBias.toward("x>1").fit(Run.ofPotential("x^2")))
        .hasMessageEndingWith("add temperature(K) or kt(E)");
  }
}
