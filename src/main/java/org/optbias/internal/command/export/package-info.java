/** The {@code export} command: its steps in order, and the views of its result. */
@NullMarked
package org.optbias.internal.command.export;

import org.jspecify.annotations.NullMarked;
