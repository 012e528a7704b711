/** The language of targets, costs and potentials. */
@NullMarked
package org.optbias.internal.formula;

import org.jspecify.annotations.NullMarked;
