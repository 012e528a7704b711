/** Metadynamics hills and OPES kernels: the bias that they add up to, and its offset c(t). */
@NullMarked
package org.optbias.internal.hills;

import org.jspecify.annotations.NullMarked;
