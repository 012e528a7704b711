package org.optbias.internal.passage;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.fit.ModelFile;
import org.optbias.internal.fit.SavedFit;
import org.optbias.internal.support.Notes;

/**
 * A fit whose bias is read only if it is needed.
 *
 * @param file the model and the problem
 * @param folder where it lies; null if it is only in memory
 * @param bias gives its bias
 */
public record GivenFit(ModelFile file, @Nullable Path folder, Function<Notes, BiasGrid> bias) {
  /** The fit in a folder. */
  public static GivenFit read(Path path) {
    Path folder = ModelFile.folder(path);
    return new GivenFit(
        ModelFile.read(path),
        folder,
        notes -> BiasGrid.read(folder.resolve(ModelFile.BIAS_FILE), notes));
  }

  /** A fit in memory. */
  public static GivenFit of(SavedFit fit) {
    BiasGrid bias = BiasGrid.of(fit.bias(), fit.file().label());
    return new GivenFit(fit.file(), null, notes -> bias);
  }

  /** The model's passage time under its optimal bias; NaN if it has none, as on a ladder's rung. */
  public double biasedTime() {
    Notes unread = new Notes();
    return file.solution().sigma() > 0
            && (folder == null || Files.exists(folder.resolve(ModelFile.BIAS_FILE)))
        ? BiasedModel.of(file, bias.apply(unread), unread).passage().time()
        : Double.NaN;
  }
}
