package org.optbias;

/**
 * A file or a setting that cannot be used. The message names the place, the cause and the remedy,
 * and the command line answers with exit status 2.
 */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** An exception with a message for the user. */
  public InputException(String message) {
    super(message);
  }

  /** An exception with a message for the user and the fault behind it. */
  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
