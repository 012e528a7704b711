/** The frames of a run's trajectories that show a basin or a transition state. */
@NullMarked
package org.optbias.internal.frames;

import org.jspecify.annotations.NullMarked;
