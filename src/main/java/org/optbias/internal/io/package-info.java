/** Files in and out: PLUMED's tables, inputs and logs, tables from elsewhere, and JSON. */
@NullMarked
package org.optbias.internal.io;

import org.jspecify.annotations.NullMarked;
