/** Ranks the printed columns that a model leaves out. */
@NullMarked
package org.optbias.internal.candidates;

import org.jspecify.annotations.NullMarked;
