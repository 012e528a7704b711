package org.optbias.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.testing.Cli;

/** Each command still prints the keys that it was released with. JournalTest has the server's. */
class JsonKeysTest {
  @TempDir Path scratch;

  @TestFactory
  Stream<DynamicTest> commandsKeepTheirKeys() {
    Release.copyFit(scratch.resolve("released"));
    List<String> lines = Release.lines("commands.txt");
    assertThat(lines).isNotEmpty();
    return lines.stream()
        .map(line -> line.split(" +", 2))
        .map(parts -> dynamicTest(parts[0], () -> check(parts[0], parts[1])));
  }

  private void check(String name, String command) {
    Cli result = Cli.run(Stream.of(command.split(" ")).map(this::resolve).toList(), "--json");
    assertThat(result.status()).as(result.err()).isZero();
    new JsonPaths(result.out()).assertKeeps(Release.json(name));
  }

  private String resolve(String word) {
    return switch (word) {
      case "RUN" -> Cli.EXAMPLE.toString();
      case "FIT" -> scratch.resolve("released").toString();
      default -> word.replace("TMP", scratch.toString());
    };
  }
}
