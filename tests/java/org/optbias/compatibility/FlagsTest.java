package org.optbias.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.optbias.testing.Cli;

/** Every released flag is still taken, with the values that it took. */
class FlagsTest {
  /** With this in a line nothing runs, and the refusal names it alone if the rest was taken. */
  private static final String UNKNOWN = "--zzz";

  @TestFactory
  Stream<DynamicTest> commandsTakeTheirFlags() {
    Map<String, List<String>> commands = new LinkedHashMap<>();
    List<String> flags = new ArrayList<>();
    for (String line : Release.lines("flags.txt")) {
      if (line.startsWith("optbias ")) {
        flags = new ArrayList<>();
        commands.put(line.substring("optbias ".length()), flags);
      } else {
        flags.add(line.strip());
      }
    }
    assertThat(commands).isNotEmpty();
    return commands.entrySet().stream()
        .map(entry -> dynamicTest(entry.getKey(), () -> check(entry.getKey(), entry.getValue())));
  }

  private static void check(String command, List<String> flags) {
    for (String flag : flags) {
      boolean output = flag.matches("(-o|--output) .*");
      // Joined to its flag, a value cannot pass for a file.
      String line =
          String.join(
              " ",
              output ? command.replace(" -o out", "") : command,
              UNKNOWN,
              flag.replaceFirst(" ", "="));
      assertThat(Cli.run(List.of(line.split(" "))).err())
          .as(line)
          .startsWith("error: Unknown option: '" + UNKNOWN + "'");
    }
    String name = command.split(" ")[0];
    for (String flag : List.of("-h", "--help")) {
      assertThat(Cli.run(name, flag).out()).startsWith("Usage: optbias " + name);
    }
    for (String flag : List.of("-V", "--version")) {
      assertThat(Cli.run(name, flag).out()).startsWith("optbias").isEqualTo(Cli.run(flag).out());
    }
  }
}
