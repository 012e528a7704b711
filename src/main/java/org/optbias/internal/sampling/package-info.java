/** Whether a run has sampled enough, and the weights that make the most of what it has. */
@NullMarked
package org.optbias.internal.sampling;

import org.jspecify.annotations.NullMarked;
