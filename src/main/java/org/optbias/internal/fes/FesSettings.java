package org.optbias.internal.fes;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.optbias.internal.model.Box;

/**
 * What the user wants of a free-energy surface.
 *
 * @param from {@code hills} or {@code weights}; null for the default
 * @param box the grid
 * @param regions none, or two regions whose free-energy difference is wanted
 * @param series the number of surfaces in a convergence series; 0 for none
 * @param minToZero whether summed hills are shifted to a minimum of zero
 */
public record FesSettings(
    @Nullable String from, Box box, List<String> regions, int series, boolean minToZero) {}
