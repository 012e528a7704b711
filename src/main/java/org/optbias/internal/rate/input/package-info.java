/** From the files of biased runs to their rescaled passages. */
@NullMarked
package org.optbias.internal.rate.input;

import org.jspecify.annotations.NullMarked;
