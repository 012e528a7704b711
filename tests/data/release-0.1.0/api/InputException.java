package org.optbias;

public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InputException(String a) {}

  public InputException(String a, Throwable b) {}
}
