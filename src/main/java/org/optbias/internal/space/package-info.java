/** Collective-variable space: axes, grids, fields on grids, regions and units. */
@NullMarked
package org.optbias.internal.space;

import org.jspecify.annotations.NullMarked;
