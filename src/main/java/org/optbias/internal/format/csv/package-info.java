/** Tables with commas, tabs or blanks between their cells. */
@NullMarked
package org.optbias.internal.format.csv;

import org.jspecify.annotations.NullMarked;
