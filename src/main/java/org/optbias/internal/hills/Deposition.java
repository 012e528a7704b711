package org.optbias.internal.hills;

import org.jspecify.annotations.Nullable;
import org.optbias.internal.grid.Tabulated;

/**
 * What a HILLS file does not say about how its hills made up the bias.
 *
 * @param clipping the boxes of adaptive hills that were summed on a grid
 * @param start the bias before the first hill, which the run read from a grid
 * @param rescaled whether the file's heights lacked the factor g / (g - 1), and were given it
 */
public record Deposition(@Nullable Clipping clipping, @Nullable Tabulated start, boolean rescaled) {
  /** Whole hills, as the file has them, on no earlier bias. */
  static final Deposition PLAIN = new Deposition(null, null, false);
}
