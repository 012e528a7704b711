/** Columns of numbers in memory, and what every format of table shares. */
@NullMarked
package org.optbias.internal.table;

import org.jspecify.annotations.NullMarked;
