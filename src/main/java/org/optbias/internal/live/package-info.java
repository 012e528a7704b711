/** The server that the OPTIMAL_BIAS plug-in talks to: it explores, drives and keeps the record. */
@NullMarked
package org.optbias.internal.live;

import org.jspecify.annotations.NullMarked;
