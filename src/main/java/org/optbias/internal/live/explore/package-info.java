/** The bias that walkers explore under, and the model that their samples give. */
@NullMarked
package org.optbias.internal.live.explore;

import org.jspecify.annotations.NullMarked;
