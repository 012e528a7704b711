package org.optbias;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.optbias.internal.files.Json;
import org.optbias.testing.Text;

class ReadmeTest {
  @Test
  void javaExampleCompilesAndRuns(@TempDir Path folder) throws Exception {
    String example = Text.read(Path.of("README.md")).split("```java\n")[1].split("```")[0];
    Path out = folder.resolve("out");
    Path source =
        Text.write(
            folder.resolve("Example.java"),
            "import java.nio.file.Path; import org.optbias.*; public class Example { public static"
                + " void go() {"
                + example.replace("\"out\"", "\"" + out + "\"")
                + "}}");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", "target/classes", source.toString()))
        .isZero();
    try (var loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      loader.loadClass("Example").getMethod("go").invoke(null);
    }
    assertThat(Json.read(out.resolve("summary.json")).get("mfpt_biased").number())
        .isCloseTo(10, withinPercentage(0.1));
  }
}
