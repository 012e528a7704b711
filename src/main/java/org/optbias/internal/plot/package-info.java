/** Descriptions of figures, and their drawing as SVG or PNG and their numbers as CSV. */
@NullMarked
package org.optbias.internal.plot;

import org.jspecify.annotations.NullMarked;
