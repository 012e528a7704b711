package org.optbias.internal.fit;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.format.plumed.GridFile;
import org.optbias.internal.grid.Tabulated;
import org.optbias.internal.support.Notes;

/**
 * A fit as later steps take it, from memory or from its folder.
 *
 * @param file the model and the problem
 * @param bias the bias as PLUMED reads it, in energy units and with its constant lift
 * @param folder where it was read; null if it was not
 */
public record SavedFit(ModelFile file, Tabulated bias, @Nullable Path folder) {
  /** Reads the model and the bias in a fit's folder. */
  public static SavedFit read(Path path, Notes notes) {
    ModelFile file = ModelFile.read(path);
    Path folder = ModelFile.folder(path);
    return new SavedFit(file, GridFile.read(folder.resolve(ModelFile.BIAS_FILE), notes), folder);
  }
}
