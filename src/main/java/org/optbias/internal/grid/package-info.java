/** Collective-variable space: axes, grids, interpolation, regions and units. */
@NullMarked
package org.optbias.internal.grid;

import org.jspecify.annotations.NullMarked;
