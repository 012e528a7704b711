package org.optbias.internal.cli;

import java.util.Locale;
import org.optbias.internal.support.Setting;
import org.optbias.internal.support.Terms;

/** The command line's names for the settings that messages mention. */
final class Flags {
  static final Terms TERMS =
      new Terms((setting, value) -> value.isEmpty() ? of(setting) : of(setting) + " " + value);

  private Flags() {}

  static String of(Setting setting) {
    return switch (setting) {
      case OUTPUT, SERVER_OUTPUT -> "-o";
      case RANK_CVS -> "optbias cvs";
      case RANGE -> "--min and --max";
      case SERVER_FORCE -> "--force";
      case SERVER_RUN -> "--from";
      case SUMMED_HILLS -> "--from hills";
      case WEIGHTS -> "--from weights";
      default -> "--" + setting.name().toLowerCase(Locale.ROOT).replace('_', '-');
    };
  }
}
