/** From weighted samples to a model, its optimal bias and their errors. */
@NullMarked
package org.optbias.internal.fit;

import org.jspecify.annotations.NullMarked;
