/** The numerical studies of the paper. */
@NullMarked
package org.optbias.internal.paper;

import org.jspecify.annotations.NullMarked;
