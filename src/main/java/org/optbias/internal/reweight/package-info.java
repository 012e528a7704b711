/** From a run's files to samples with equilibrium weights. */
@NullMarked
package org.optbias.internal.reweight;

import org.jspecify.annotations.NullMarked;
