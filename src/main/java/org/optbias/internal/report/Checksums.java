package org.optbias.internal.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.optbias.internal.read.RunFiles;
import org.optbias.internal.reweight.RunSettings;
import org.optbias.internal.support.Notes;
import org.optbias.internal.support.Threads;

/** The checksums that a report gives of a run's files. */
public final class Checksums {
  private Checksums() {}

  /** Starts on those of a run, or of the grid that stands in for it. */
  public static Supplier<Map<String, String>> ahead(RunSettings run) {
    return Threads.ahead(
        () -> {
          List<Path> files = new ArrayList<>(new RunFiles(run.paths(), new Notes()).all());
          Optional.ofNullable(run.surface()).ifPresent(files::add);
          return Chapter.checksums(files);
        });
  }
}
