/** Input for ensembles of GROMACS runs under a fitted bias, with PLUMED or without it. */
@NullMarked
package org.optbias.internal.export;

import org.jspecify.annotations.NullMarked;
