/** Free-energy surfaces, their basins and their differences. */
@NullMarked
package org.optbias.internal.fes;

import org.jspecify.annotations.NullMarked;
