/** What every stage needs: messages, the names of settings, progress, limits and threads. */
@NullMarked
package org.optbias.internal.support;

import org.jspecify.annotations.NullMarked;
