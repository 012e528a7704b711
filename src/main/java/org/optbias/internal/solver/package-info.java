/** Linear systems of resistor networks, solved to full relative accuracy in every entry. */
@NullMarked
package org.optbias.internal.solver;

import org.jspecify.annotations.NullMarked;
