/** The command line. Each command is its options and a few calls to the public API. */
@NullMarked
package org.optbias.internal.cli;

import org.jspecify.annotations.NullMarked;
