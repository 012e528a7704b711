/**
 * The optimal control problem: the ground state, the bias that follows from it, and its strength.
 */
@NullMarked
package org.optbias.internal.control;

import org.jspecify.annotations.NullMarked;
