/** The {@code fes} command: its steps in order, and the views of its result. */
@NullMarked
package org.optbias.internal.command.fes;

import org.jspecify.annotations.NullMarked;
