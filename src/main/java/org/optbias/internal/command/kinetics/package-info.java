/** The summary, the files and the report of {@code kinetics}. */
@NullMarked
package org.optbias.internal.command.kinetics;

import org.jspecify.annotations.NullMarked;
