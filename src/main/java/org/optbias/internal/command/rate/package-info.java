/** The command that reports a rate. */
@NullMarked
package org.optbias.internal.command.rate;

import org.jspecify.annotations.NullMarked;
