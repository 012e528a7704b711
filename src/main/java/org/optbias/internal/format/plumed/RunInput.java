package org.optbias.internal.format.plumed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.optbias.internal.files.Lines;
import org.optbias.internal.files.Outputs;

/** A fit's PLUMED input without its PRINT, for runs that work in folders just below it. */
public final class RunInput {
  private final Set<String> reserved;
  private final List<String> lines = new ArrayList<>();
  private final Map<String, Path> sources = new HashMap<>();
  private final Map<String, Outputs.Content> copies = new LinkedHashMap<>();

  /** The wanted actions. No file that they read is given one of the reserved names. */
  public RunInput(PlumedInput input, Set<String> reserved, Predicate<Action> wanted) {
    this.reserved = reserved;
    for (Action action : input.actions()) {
      if (wanted.test(action) && !List.of("PRINT", "COMMITTOR").contains(action.name())) {
        lines.add(NamedFiles.of(action, input, this::moved).action().text());
      }
    }
  }

  /** The path of a copy of a file, from one folder down. */
  private String moved(Path file) {
    String name = String.valueOf(file.getFileName());
    while (reserved.contains(name) || !sources.getOrDefault(name, file).equals(file)) {
      name = "input-" + name;
    }
    sources.put(name, file);
    copies.put(name, contents(file));
    return "../" + name;
  }

  /** By name, {@code plumed.dat} with more lines at its end, and the files that it reads. */
  public Map<String, Outputs.Content> files(List<String> more) {
    String head =
        PlumedInput.comment(
            "Written by optbias. Each run reads this from its own folder, as ../plumed.dat.");
    Map<String, Outputs.Content> files = new LinkedHashMap<>(copies);
    files.put(
        "plumed.dat",
        Outputs.Content.of(
            Stream.of(List.of(head), lines, more)
                .flatMap(List::stream)
                .collect(Collectors.joining("\n", "", "\n"))));
    return files;
  }

  /** What a file holds now. */
  public static Outputs.Content contents(Path file) {
    try {
      byte[] bytes = Files.readAllBytes(file);
      return out -> out.write(bytes);
    } catch (IOException e) {
      throw Lines.unreadable(file, e);
    }
  }
}
