/** The {@code scan} command: its steps in order, and the views of its result. */
@NullMarked
package org.optbias.internal.command.scan;

import org.jspecify.annotations.NullMarked;
