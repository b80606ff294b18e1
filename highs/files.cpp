#include "files.h"

#include "shim.hpp"

int vpc_option_kind(vpc_solver* s, const char* name) {
  for (const OptionRecord* record : s->highs.getOptions().records) {
    if (record->name != name) continue;
    if (record->type == HighsOptionType::kInt) return VPC_INTEGER_OPTION;
    if (record->type == HighsOptionType::kDouble) return VPC_REAL_OPTION;
  }
  return VPC_OTHER_OPTION;
}

int vpc_log_file_is_open(vpc_solver* s) { return s->highs.getOptions().log_options.log_stream != nullptr; }

int vpc_is_mip(vpc_solver* s) { return s->highs.getModel().isMip(); }

int vpc_set_start(vpc_solver* s, const double* column_value) {
  return vpc::explained(s, [&] {
    HighsSolution start;
    start.col_value.assign(column_value, column_value + s->highs.getNumCol());
    return s->highs.setSolution(start);
  });
}

int vpc_write_iis_model(vpc_solver* s, const char* path) {
  const vpc::OwnScheduler scheduler;  // Finding the subsystem takes solves.
  return vpc::explained(s, [&] { return s->highs.writeIisModel(path); });
}
