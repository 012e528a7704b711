/** Checks of a fitted bias: by Langevin dynamics on its model, and against real passages. */
@NullMarked
package org.optbias.internal.check;

import org.jspecify.annotations.NullMarked;
