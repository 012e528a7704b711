/** The {@code inspect} command: its steps in order, and the views of its result. */
@NullMarked
package org.optbias.internal.command.inspect;

import org.jspecify.annotations.NullMarked;
