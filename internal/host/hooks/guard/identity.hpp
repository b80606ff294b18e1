// Tells Go which HiGHS we were built for, and which one is loaded.
#pragma once

#include "layout.hpp"

void vpc_identify(vpc_identity* headers, vpc_identity* library) {
  snprintf(headers->version, sizeof headers->version, "%d.%d.%d", HIGHS_VERSION_MAJOR, HIGHS_VERSION_MINOR,
           HIGHS_VERSION_PATCH);
  snprintf(headers->commit, sizeof headers->commit, "%s", HIGHS_GITHASH);
  headers->integer_bytes = sizeof(HighsInt);
  snprintf(library->version, sizeof library->version, "%s", Highs_version());
  snprintf(library->commit, sizeof library->commit, "%s", Highs_githash());
  library->integer_bytes = Highs_getSizeofHighsInt(nullptr);
  library->same_strings = original(_GLIBCXX_USE_CXX11_ABI ? VPC_NEW_STRINGS : VPC_OLD_STRINGS) != nullptr;
  // Another version's classes must not even be read.
  library->same_layout =
      strcmp(library->version, headers->version) == 0 && library->integer_bytes == sizeof(HighsInt) && highsFits();
  library->hooked = hooksInPlace();
}
