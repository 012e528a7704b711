/** What every stage needs to talk to the user: messages, numbers as text, progress and limits. */
@NullMarked
package org.optbias.internal.text;

import org.jspecify.annotations.NullMarked;
