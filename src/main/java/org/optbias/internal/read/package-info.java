/** From a folder to a run: which files belong to it, and its units and temperature. */
@NullMarked
package org.optbias.internal.read;

import org.jspecify.annotations.NullMarked;
