/** The effective dynamics in CV space: F(z), D(z), their generator and their statistical errors. */
@NullMarked
package org.optbias.internal.model;

import org.jspecify.annotations.NullMarked;
