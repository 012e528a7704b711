/** The {@code reweight} command: its steps in order, and the views of its result. */
@NullMarked
package org.optbias.internal.command.reweight;

import org.jspecify.annotations.NullMarked;
