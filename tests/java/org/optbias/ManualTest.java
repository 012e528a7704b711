package org.optbias;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.internal.files.Json;
import org.optbias.testing.Cli;
import org.optbias.testing.Text;

/** The manual's examples run as they stand, and its links lead somewhere. */
class ManualTest {
  @TempDir Path folder;

  /** Runs all examples of a page as one method, which then returns an expression. */
  private Object run(String page, String result) throws Exception {
    String examples =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(Text.read(Path.of(page)))
            .results()
            .map(match -> match.group(1))
            .collect(Collectors.joining());
    Path source =
        Text.write(
            folder.resolve("Example.java"),
            "import java.nio.file.Path; import java.util.*; import org.optbias.*; public class"
                + " Example { public static Object go() {"
                + examples.replace("\"out\"", "\"" + folder.resolve("out") + "\"")
                + "return "
                + result
                + ";}}");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", "target/classes", source.toString()))
        .isZero();
    try (var loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      return loader.loadClass("Example").getMethod("go").invoke(null);
    }
  }

  @Test
  void theReadme() throws Exception {
    run("README.md", "null");
    assertThat(Json.read(folder.resolve("out/summary.json")).get("mfpt_biased").number())
        .isCloseTo(10, withinPercentage(0.1));
  }

  @Test
  void thePageOnJava() throws Exception {
    Object[] found =
        (Object[]) run("docs/java.md", "new Object[] {stored, barrier, simulated, right, gap}");
    assertThat(((Fit) found[0]).verdict()).isEqualTo("sound");
    assertThat((double) found[1]).isCloseTo(3, within(0.3));
    double[] exact = {3, 0.5, 0};
    for (int k = 0; k < exact.length; k++) {
      Measurement measured = (Measurement) found[2 + k];
      assertThat(measured.value()).isCloseTo(exact[k], within(3 * measured.error()));
    }
  }

  /** That the page is up to date; other tests hold these figures to their references. */
  @Test
  void theReadmeShowsWhatItsFirstCommandPrints() {
    String readme = Text.read(Path.of("README.md"));
    String command =
        readme.lines().filter(line -> line.startsWith("    ./optbias ")).findFirst().orElseThrow();
    List<Object> words = new ArrayList<>(List.of(command.strip().replace("'", "").split(" ")));
    words.set(words.size() - 1, folder.resolve("out"));
    Cli first = Cli.run(words.subList(1, words.size()));
    assertThat(first.err()).isEmpty();
    assertThat(first.out().lines())
        .containsSubsequence(readme.split("```text\n")[1].split("```")[0].split("\n"));
  }

  @Test
  void everyLinkLeadsToAPageAndAHeading() throws IOException {
    List<Path> pages =
        new ArrayList<>(List.of(Path.of("./README.md"), Path.of("plumed-inputs/README.md")));
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      docs.filter(file -> file.toString().endsWith(".md")).forEach(pages::add);
    }
    List<String> broken = new ArrayList<>();
    for (Path page : pages) {
      Matcher link =
          Pattern.compile("\\]\\((?!https:)([^)#]*)(?:#([^)]*))?\\)").matcher(Text.read(page));
      while (link.find()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        if (!Files.exists(target)
            || (link.group(2) != null && !anchors(target).contains(link.group(2)))) {
          broken.add(page + ": " + link.group());
        }
      }
    }
    assertThat(broken).isEmpty();
  }

  private static List<String> anchors(Path page) {
    return Text.read(page)
        .lines()
        .filter(line -> line.startsWith("#"))
        .map(
            line ->
                line.replaceFirst("#+ ", "")
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[^\\w -]", "")
                    .replace(' ', '-'))
        .toList();
  }
}
