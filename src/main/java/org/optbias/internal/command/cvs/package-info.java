/** The summary and the files of a ranking of columns. */
@NullMarked
package org.optbias.internal.command.cvs;

import org.jspecify.annotations.NullMarked;
