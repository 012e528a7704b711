/** The mechanism in a model: its basins, the passes and paths between them, and their times. */
@NullMarked
package org.optbias.internal.kinetics;

import org.jspecify.annotations.NullMarked;
