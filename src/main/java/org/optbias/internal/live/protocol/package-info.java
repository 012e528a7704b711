/** The messages between the OPTIMAL_BIAS plug-in and the server, and their encoding. */
@NullMarked
package org.optbias.internal.live.protocol;

import org.jspecify.annotations.NullMarked;
