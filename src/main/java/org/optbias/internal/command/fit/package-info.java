/** The {@code fit} command: its steps in order, and the views of its result. */
@NullMarked
package org.optbias.internal.command.fit;

import org.jspecify.annotations.NullMarked;
