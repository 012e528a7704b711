package org.optbias.internal.format.plumed;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Where the files are that an input names.
 *
 * @param folders the folder in which the run worked, and then any that it may have been
 * @param replica the number that PLUMED adds to every name; -1 if none
 */
public record FileSearch(List<Path> folders, int replica) {
  /** For an input that was run in its own folder. */
  public static FileSearch beside(Path input) {
    return new FileSearch(List.of(input.resolveSibling("")), -1);
  }

  /** The file under the path as typed, else under ever shorter ends of it, as after a move. */
  public Optional<Path> find(String name) {
    List<String> parts = List.of(name.split("/+"));
    Optional<Path> found = asTyped(name);
    for (int from = 1; found.isEmpty() && from < parts.size(); from++) {
      String end = String.join("/", parts.subList(from, parts.size()));
      // An end that still has a folder in it may also lie beside the run's own.
      boolean aside = name.startsWith("/") && end.contains("/");
      found = asTyped(end).or(() -> aside ? asTyped("../" + end) : Optional.empty());
    }
    return found;
  }

  /** The file that PLUMED opens: a replica's own if it has one, else the common one. */
  public Optional<Path> asTyped(String name) {
    try {
      return folders.stream()
          .flatMap(folder -> names(name).stream().map(folder::resolve))
          .filter(Files::isRegularFile)
          .findFirst();
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }

  /** The replica's number goes before an extension of one to four characters, else at the end. */
  private List<String> names(String name) {
    return replica < 0
        ? List.of(name)
        : List.of(name.replaceFirst("((?<=[^/])\\.[^./]{1,4})?$", "." + replica + "$1"), name);
  }
}
