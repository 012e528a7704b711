/** The unbiased passage time from biased runs whose clocks are rescaled. It reads no files. */
@NullMarked
package org.optbias.internal.rate;

import org.jspecify.annotations.NullMarked;
