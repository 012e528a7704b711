/** The command that writes a flooding ladder. */
@NullMarked
package org.optbias.internal.command.flood;

import org.jspecify.annotations.NullMarked;
