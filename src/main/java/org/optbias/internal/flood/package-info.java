/** Static biases that fill the start's wells and leave the barrier as it is. */
@NullMarked
package org.optbias.internal.flood;

import org.jspecify.annotations.NullMarked;
