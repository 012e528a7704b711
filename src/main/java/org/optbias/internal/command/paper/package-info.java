/** The {@code paper} command: its steps in order, and the views of its result. */
@NullMarked
package org.optbias.internal.command.paper;

import org.jspecify.annotations.NullMarked;
