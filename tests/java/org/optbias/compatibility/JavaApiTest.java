package org.optbias.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.output.OutputFilter;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Programs that were compiled against the release still link, and still compile. */
class JavaApiTest {
  @TempDir Path scratch;

  private static void run(String tool, String... args) {
    assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, args))
        .as(tool)
        .isZero();
  }

  private JApiCmpArchive pack(String version, Path classes) {
    Path jar = scratch.resolve(version + ".jar");
    run("jar", "-cf", jar.toString(), "-C", classes.toString(), "org");
    return new JApiCmpArchive(jar.toFile(), version);
  }

  private Path compileReleasedSignatures() throws IOException {
    Path classes = scratch.resolve("classes");
    try (Stream<Path> sources = Files.list(Release.FOLDER.resolve("api"))) {
      run(
          "javac",
          Stream.concat(
                  Stream.of("-proc:none", "--release", "17", "-d", classes.toString()),
                  sources.map(Path::toString))
              .toArray(String[]::new));
    }
    return classes;
  }

  @Test
  void publicPackageKeepsItsSignatures() throws IOException {
    Options options = Options.newDefault();
    options.setAccessModifier(AccessModifier.PROTECTED);
    options.addExcludeFromArgument(Optional.of("org.optbias.internal"), false);
    // A method may narrow its return type if a bridge method keeps the old signature.
    options.setIncludeSynthetic(true);
    options.setOutputOnlyModifications(true);
    List<JApiClass> classes =
        new JarArchiveComparator(JarArchiveComparatorOptions.of(options))
            .compare(
                pack("0.1.0", compileReleasedSignatures()),
                pack("current", Path.of("target/classes")));
    assertThat(classes).anyMatch(type -> type.getOldClass().isPresent());
    // This leaves out the members that a program cannot see.
    new OutputFilter(options).filter(classes);
    List<JApiClass> broken =
        new ArrayList<>(
            classes.stream()
                .filter(type -> !type.isBinaryCompatible() || !type.isSourceCompatible())
                .toList());
    assertThat(broken.size())
        .as(() -> new StdoutOutputGenerator(options, broken).generate())
        .isZero();
  }
}
