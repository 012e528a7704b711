/** The work of each command, from settings to a summary and files. */
@NullMarked
package org.optbias.internal.job;

import org.jspecify.annotations.NullMarked;
