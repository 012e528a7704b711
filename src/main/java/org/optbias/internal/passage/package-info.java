/** First passages under a fixed bias: simulated on a model, or read from real runs. */
@NullMarked
package org.optbias.internal.passage;

import org.jspecify.annotations.NullMarked;
