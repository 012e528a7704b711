/** The running server: its threads, its status and its files. */
@NullMarked
package org.optbias.internal.command.serve;

import org.jspecify.annotations.NullMarked;
