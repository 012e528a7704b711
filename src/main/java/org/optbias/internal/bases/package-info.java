/** The bases other than the grid. A new one is a file here and a line in {@link Bases}. */
@NullMarked
package org.optbias.internal.bases;

import org.jspecify.annotations.NullMarked;
