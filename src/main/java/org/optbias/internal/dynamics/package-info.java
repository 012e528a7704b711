/** Trajectories of the effective dynamics. */
@NullMarked
package org.optbias.internal.dynamics;

import org.jspecify.annotations.NullMarked;
