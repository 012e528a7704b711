/** Lines in, in any encoding and compression; JSON; and files out, whole or not at all. */
@NullMarked
package org.optbias.internal.files;

import org.jspecify.annotations.NullMarked;
