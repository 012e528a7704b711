package org.optbias.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;

/** Holds docs/commands.md to the options that the commands really take. */
class CommandsPageTest {
  private static final Pattern FLAG = Pattern.compile("(?<!sum_hills )--[a-z][a-z-]*");
  private static final List<String> SECTIONS =
      List.of(Text.read(Path.of("docs/commands.md")).split("\n## "));

  /** These commands have their options on a page of their own. */
  private static final Map<String, String> PAGES =
      Map.of("serve", "docs/live.md", "paper", "docs/paper.md");

  static List<String> commands() {
    String help = Cli.run("--help").out();
    List<String> names =
        Pattern.compile("(?m)^  ([a-z]+) ")
            .matcher(help.substring(help.indexOf("Commands:")).split("\n\n")[0])
            .results()
            .map(match -> match.group(1))
            .toList();
    assertThat(names).contains("fit", "rate", "serve");
    return names;
  }

  private static Set<String> flags(String text) {
    return FLAG.matcher(text)
        .results()
        .map(MatchResult::group)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** For each option of a command, its long names. */
  private static List<Set<String>> options(String command) {
    return Cli.run(command, "--help")
        .out()
        .lines()
        .filter(line -> line.matches(" {2}(-\\w, | {4})--.*") && !line.contains("--help"))
        .map(line -> line.strip().split("=| {2}")[0])
        .map(names -> Set.of(names.split(", ")))
        .toList();
  }

  private static Stream<String> sections(Predicate<String> heading) {
    return SECTIONS.stream()
        .filter(section -> heading.test(section.lines().findFirst().orElseThrow()));
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyOptionIsDescribed(String command) {
    assertThat(sections(heading -> heading.matches(".*\\b" + command + "\\b.*"))).isNotEmpty();
    String text =
        sections(
                    heading ->
                        heading.matches(".*\\b" + command + "\\b.*|Options .*")
                            || (command.equals("serve") && heading.equals("fit")))
                .collect(Collectors.joining())
            + (PAGES.containsKey(command) ? Text.read(Path.of(PAGES.get(command))) : "");
    assertThat(
            options(command).stream()
                .filter(
                    names ->
                        names.stream()
                            .noneMatch(
                                name ->
                                    Pattern.compile("[ `]" + name + "(?![a-z-])")
                                        .matcher(text)
                                        .find())))
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyOptionInItsTablesAndExamplesExists(String command) {
    String named =
        sections(
                heading ->
                    heading.equals(command)
                        || heading.matches("Options of .*\\b" + command + "\\b.*"))
            .flatMap(String::lines)
            .map(
                line ->
                    line.startsWith("| `")
                        ? line.split("\\|")[1]
                        : line.startsWith("    optbias " + command) ? line : "")
            .collect(Collectors.joining(" "));
    assertThat(options(command).stream().flatMap(Set::stream).toList()).containsAll(flags(named));
  }

  @Test
  void noOtherFlagIsNamed() {
    assertThat(flags(Cli.run("completion").out())).containsAll(flags(String.join("", SECTIONS)));
  }
}
