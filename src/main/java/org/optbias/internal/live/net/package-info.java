/** The server's port: the walkers' connections and the status page. */
@NullMarked
package org.optbias.internal.live.net;

import org.jspecify.annotations.NullMarked;
