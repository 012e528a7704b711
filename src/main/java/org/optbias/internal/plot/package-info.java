/** Tables of results, as CSV and as pictures. */
@NullMarked
package org.optbias.internal.plot;

import org.jspecify.annotations.NullMarked;
