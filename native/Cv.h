// What the engine knows of a CV.
#ifndef OPTBIAS_CV_H
#define OPTBIAS_CV_H

#include <string>

namespace optbias {

struct Cv {
  std::string name;
  bool periodic;
  // The period's ends as typed, because PLUMED compares them as text, and their values.
  std::string minText;
  std::string maxText;
  double min;
  double max;
};

}  // namespace optbias

#endif
