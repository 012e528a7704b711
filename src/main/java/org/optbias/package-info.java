/**
 * The public API. Describe the files with a {@link org.optbias.Run}, then fit an {@link
 * org.optbias.OptimalBias} or estimate a {@link org.optbias.FreeEnergy}.
 *
 * <p>This package stays compatible between releases. Everything under {@code org.optbias.internal}
 * may change without notice.
 */
@NullMarked
package org.optbias;

import org.jspecify.annotations.NullMarked;
