// A plain highs program, since highspy's source has none. vpc bench compares with it.
// usage: highs MODEL [--options_file FILE] [--OPTION VALUE]...
#include <cstdio>
#include <string>

#include "Highs.h"

static int fail(const std::string& cause) {
  std::fprintf(stderr, "highs: %s\n", cause.c_str());
  return 255;
}

int main(int count, char** words) {
  Highs highs;
  std::string model;
  std::vector<std::pair<std::string, std::string>> options;
  for (int i = 1; i < count; i++) {
    const std::string word = words[i];
    const size_t equals = word.find('=');
    if (word == "--version") return std::printf("HiGHS version %s Githash %s\n", highsVersion(), highsGithash()) < 0;
    if (word.compare(0, 2, "--") != 0)
      options.emplace_back("model_file", word);
    else if (equals != std::string::npos)
      options.emplace_back(word.substr(2, equals - 2), word.substr(equals + 1));
    else if (++i < count)
      options.emplace_back(word.substr(2), words[i]);
    else
      return fail(word + " lacks a value");
  }
  // Files come first, so that flags override them.
  for (const auto& option : options)
    if (option.first == "options_file" && highs.readOptions(option.second) == HighsStatus::kError)
      return fail("cannot read " + option.second);
  for (const auto& option : options) {
    if (option.first == "model_file")
      model = option.second;
    else if (option.first != "options_file" && highs.setOptionValue(option.first, option.second) == HighsStatus::kError)
      return fail("bad option --" + option.first);
  }
  if (model.empty()) return fail("usage: highs MODEL [--options_file FILE] [--OPTION VALUE]...");
  if (highs.readModel(model) == HighsStatus::kError) return fail("cannot read " + model);
  return static_cast<int>(highs.run());
}
