/**
 * Vectors, small matrices, and the elimination that solves resistor networks to full relative
 * accuracy.
 */
@NullMarked
package org.optbias.internal.numerics;

import org.jspecify.annotations.NullMarked;
