package org.optbias.internal.read;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.optbias.internal.support.Notes;

/** Finds files that repeat others, such as a gzipped copy or an earlier snapshot of a run. */
public final class Copies {
  private Copies() {}

  /** The items that are not a part of another; of equal ones, the first. */
  public static <T> List<T> distinct(
      List<T> items, BiPredicate<T, T> isPart, Function<T, Path> file, Notes notes) {
    List<T> kept = new ArrayList<>();
    for (T item : items) {
      Optional<T> whole = kept.stream().filter(other -> isPart.test(item, other)).findFirst();
      if (whole.isPresent()) {
        warn(file.apply(item), file.apply(whole.get()), notes);
        continue;
      }
      for (Iterator<T> others = kept.iterator(); others.hasNext(); ) {
        T other = others.next();
        if (isPart.test(other, item)) {
          warn(file.apply(other), file.apply(item), notes);
          others.remove();
        }
      }
      kept.add(item);
    }
    return kept;
  }

  private static void warn(Path copy, Path original, Notes notes) {
    notes.warn(copy + " repeats the rows of " + original + ", so they count once.");
  }
}
