//===- Loader.cpp - libANTTidy.so -----------------------------------------===//

#include "Siblings.h"

[[gnu::constructor]] static void enterClangTidy() {
  if (void *Register =
          ant::functionForHost("libANTTidyChecks.so", "antRegisterChecks"))
    reinterpret_cast<void (*)()>(Register)();
}
