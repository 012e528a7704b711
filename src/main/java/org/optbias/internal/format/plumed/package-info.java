/** The file formats of PLUMED: tables, grids, inputs and logs. */
@NullMarked
package org.optbias.internal.format.plumed;

import org.jspecify.annotations.NullMarked;
