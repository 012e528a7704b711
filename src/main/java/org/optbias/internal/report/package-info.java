/** The HTML report. Its figures are data here, and are drawn in the browser. */
@NullMarked
package org.optbias.internal.report;

import org.jspecify.annotations.NullMarked;
