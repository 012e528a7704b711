/** The command that runs Langevin dynamics on a fitted model. */
@NullMarked
package org.optbias.internal.command.simulate;

import org.jspecify.annotations.NullMarked;
