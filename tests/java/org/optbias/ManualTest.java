package org.optbias;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.internal.files.Json;
import org.optbias.testing.Text;

/** The Java examples of the manual compile and run as they stand. */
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
}
