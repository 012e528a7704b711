/** The server's settings and state, and the journal from which a restart rebuilds the state. */
@NullMarked
package org.optbias.internal.live.state;

import org.jspecify.annotations.NullMarked;
