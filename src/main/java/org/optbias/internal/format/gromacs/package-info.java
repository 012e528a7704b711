/** The file formats of GROMACS. */
@NullMarked
package org.optbias.internal.format.gromacs;

import org.jspecify.annotations.NullMarked;
