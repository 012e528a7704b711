/** The plan that drives walkers to the target and back, and their passages against the model. */
@NullMarked
package org.optbias.internal.live.drive;

import org.jspecify.annotations.NullMarked;
