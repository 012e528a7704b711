package org.optbias.internal.format.gromacs;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.optbias.InputException;
import org.optbias.internal.files.Folders;
import org.optbias.internal.files.Lines;
import org.optbias.internal.support.Limits;

/**
 * A GROMACS topology as one text that works from any folder: the files that it includes from the
 * user's own folders are written into it, and those from GROMACS's library stay includes.
 *
 * @param file where it was read
 * @param lines its lines
 * @param defines the symbols that the parameter file defines
 */
public record Topology(Path file, List<String> lines, Set<String> defines) {
  private static final Pattern INCLUDE =
      Pattern.compile("\\s*#\\s*include\\s*[\"<]([^\">]+)[\">].*");

  /** Reads a topology, with the include folders and the symbols of a parameter file. */
  public static Topology read(Path file, Mdp mdp) {
    List<Path> folders =
        options(mdp, "include", "-I").map(name -> Folders.of(mdp.file()).resolve(name)).toList();
    List<String> lines = new ArrayList<>();
    append(file, folders, 0, lines);
    if (lines.stream().noneMatch(line -> line.matches("(?i)\\s*\\[\\s*molecules\\s*].*"))) {
      throw new InputException(
          file + ": has no [ molecules ] section; give the system's .top file");
    }
    return new Topology(
        file,
        lines,
        options(mdp, "define", "-D")
            .map(name -> name.replaceFirst("=.*", ""))
            .collect(Collectors.toSet()));
  }

  private static Stream<String> options(Mdp mdp, String key, String prefix) {
    return Arrays.stream(mdp.entries().getOrDefault(key, "").split("\\s+"))
        .filter(word -> word.startsWith(prefix))
        .map(word -> word.substring(prefix.length()));
  }

  private static void append(Path file, List<Path> folders, int depth, List<String> lines) {
    if (depth > Limits.INCLUDE_DEPTH) {
      throw new InputException(
          file
              + ": includes nest deeper than the limit of "
              + Limits.INCLUDE_DEPTH
              + "; check that no file includes itself");
    }
    List<Path> places = Stream.concat(Stream.of(Folders.of(file)), folders.stream()).toList();
    for (String line : Lines.head(file, Integer.MAX_VALUE)) {
      Optional<Path> included = included(line).flatMap(name -> find(name, places));
      if (included.isPresent()) {
        lines.add("; " + line.strip().replace('#', ' ').strip());
        append(included.get(), folders, depth + 1, lines);
      } else {
        lines.add(line);
      }
    }
  }

  /** The name that a line includes. */
  static Optional<String> included(String line) {
    Matcher matcher = INCLUDE.matcher(line);
    return matcher.matches() && matcher.group(1).indexOf(0) < 0
        ? Optional.of(matcher.group(1))
        : Optional.empty();
  }

  /** The file of that name in the first of these folders that has one. */
  static Optional<Path> find(String name, List<Path> folders) {
    return folders.stream()
        .map(folder -> folder.resolve(name))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  /** The same topology with lines put in before one of its own, and at its end. */
  public Topology with(int at, List<String> inserted, List<String> appended) {
    return new Topology(
        file,
        Stream.of(lines.subList(0, at), inserted, lines.subList(at, lines.size()), appended)
            .flatMap(List::stream)
            .toList(),
        defines);
  }

  public String text() {
    return String.join("\n", lines) + "\n";
  }
}
