package org.optbias.internal.format.plumed;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * An action that is to be run from another folder.
 *
 * @param action the action, with new paths for the files that it reads
 * @param missing the files and folders that it reads and that have no new path
 */
public record NamedFiles(Action action, List<String> missing) {
  /** The keywords that are known to read a file. Any other does if its value is a file's name. */
  private static final Pattern READING =
      Pattern.compile(
          "(?i)FILE|STRUCTURE|REFERENCE_?\\d*|TEMPLATE|AVERAGE|EIGENVECTORS|MODEL|PDBFILE"
              + "|\\w+_R?FILE\\d*");

  private static final Pattern WRITING =
      Pattern.compile("(?i)\\w*(WFILE|OUT_?FILE|OFILE)|WRITE\\w*");
  private static final Pattern FILE_NAME = Pattern.compile("[^()=@*]*\\.[A-Za-z]\\w*");
  private static final Pattern INDEX = Pattern.compile("@ndx:(\\{\\s*)?([^\\s,{}]+)");

  /**
   * Finds each file that an action reads.
   *
   * @param newPath gives the path, free of blanks and braces, that a file will have
   */
  public static NamedFiles of(Action action, PlumedInput input, Function<Path, String> newPath) {
    List<String> words = new ArrayList<>();
    List<String> missing = new ArrayList<>();
    Function<String, String> moved =
        name -> {
          Optional<Path> file = input.resolve(name);
          if (file.isEmpty()) {
            missing.add(name);
          }
          return file.map(newPath).orElse(name);
        };
    for (String word : action.words()) {
      String keyword = word.substring(0, Math.max(0, word.indexOf('=')));
      String value = Statements.unbraced(word.substring(word.indexOf('=') + 1));
      List<String> names =
          input.resolve(value).isPresent() ? List.of(value) : Statements.split(value, ",");
      if (keyword.equalsIgnoreCase("DATADIR")) {
        missing.add(value);
        words.add(word);
      } else if (!names.isEmpty()
          && names.stream().allMatch(name -> isFile(keyword, name, input))) {
        words.add(keyword + "=" + names.stream().map(moved).collect(Collectors.joining(",")));
      } else {
        words.add(
            INDEX
                .matcher(word)
                .replaceAll(
                    index ->
                        Matcher.quoteReplacement(
                            "@ndx:"
                                + (index.group(1) == null ? "" : "{")
                                + moved.apply(index.group(2)))));
      }
    }
    return new NamedFiles(new Action(action.label(), action.name(), words), missing);
  }

  private static boolean isFile(String keyword, String name, PlumedInput input) {
    if (keyword.isEmpty() || WRITING.matcher(keyword).matches() || keyword.matches("(?i)ARG.*")) {
      return false;
    }
    boolean hasExtension = FILE_NAME.matcher(name).matches();
    boolean found = input.resolve(name).isPresent();
    if (!READING.matcher(keyword).matches()) {
      return hasExtension && found;
    }
    // REFERENCE and its like may also hold numbers or the values of other actions.
    return keyword.matches("(?i).*FILE\\d*|STRUCTURE")
        || (found && !name.matches("[\\d.]+"))
        || (hasExtension && (!input.defines(name) || name.endsWith(".pdb")));
  }
}
