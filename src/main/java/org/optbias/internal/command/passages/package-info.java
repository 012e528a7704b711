/** The command that compares real first passages with a fit. */
@NullMarked
package org.optbias.internal.command.passages;

import org.jspecify.annotations.NullMarked;
