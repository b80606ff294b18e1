// HiGHS's public interface, as C functions.
#pragma once

#include <malloc.h>

#include "solver.hpp"

namespace vpc {

void recordError(HighsLogType type, const char* line, void* solver) {
  if (type == HighsLogType::kError) static_cast<vpc_solver*>(solver)->error += line;
}

// A log that reaches recordError and nothing else, whatever the options become.
struct ErrorLog : HighsLogOptions {
  bool yes = true, no = false;
  HighsInt level = 0;
  explicit ErrorLog(vpc_solver* s) {
    output_flag = &yes;
    log_to_console = &no;
    log_dev_level = &level;
    user_log_callback = recordError;
    user_log_callback_data = s;
  }
};

// Keeps the temporary name of an output file out of the log. Errors still reach recordError.
struct MutedLog {
  Scoped<bool> console;
  Scoped<FILE*> file;
  explicit MutedLog(vpc_solver* s)
      : console(optionsOf(s).log_to_console, false), file(optionsOf(s).log_options.log_stream, nullptr) {}
};

HighsStatus statusOf(bool ok) { return ok ? HighsStatus::kOk : HighsStatus::kError; }

const OptionRecord* findOption(vpc_solver* s, const char* name) {
  for (const OptionRecord* record : optionsOf(s).records)
    if (record->name == name) return record;
  return nullptr;
}

// Splits count strings, each ended by a zero byte.
std::vector<std::string> takeNames(const char*& packed, int count) {
  std::vector<std::string> names;
  for (; count > 0; count--, packed += names.back().size() + 1) names.emplace_back(packed);
  return names;
}

}  // namespace vpc

int vpc_has_zlib(void) {
#ifdef ZLIB_FOUND
  return 1;
#else
  return 0;
#endif
}

vpc_solver* vpc_new(void) try {
  auto s = new vpc_solver;
  optionsOf(s).output_flag = false;
  optionsOf(s).log_options.user_log_callback = recordError;
  optionsOf(s).log_options.user_log_callback_data = s;
  s->highs.setCallback(
      [](int, const std::string&, const HighsCallbackOutput*, HighsCallbackInput* in, void* solver) {
        in->user_interrupt = static_cast<vpc_solver*>(solver)->interrupted;
      },
      s);
  for (auto type : {kCallbackSimplexInterrupt, kCallbackIpmInterrupt, kCallbackMipInterrupt})
    s->highs.startCallback(type);
  return s;
} catch (...) {
  return nullptr;
}

vpc_solver* vpc_borrow(void* highs) { return new (std::nothrow) vpc_solver{nullptr, *static_cast<Highs*>(highs)}; }

void vpc_free(vpc_solver* s) {
  if (s->owned) s->highs.closeLogFile();
  const bool large = s->highs.getNumNz() > 10000;
  delete s;
#ifdef __GLIBC__
  // Go cannot use what the C allocator keeps.
  if (large && !separating) malloc_trim(0);
#endif
}

const char* vpc_error(vpc_solver* s) { return s->error.c_str(); }

void vpc_say(vpc_solver* s, const char* line) {
  guarded(s, [&] { return highsLogUser(optionsOf(s).log_options, HighsLogType::kInfo, "%s\n", line), 0; });
}

int vpc_set_option(vpc_solver* s, const char* name, const char* value) {
  return guarded(s, [&] {
    HighsOptions& o = optionsOf(s);
    return statusOf(setLocalOptionValue(ErrorLog(s), name, o.log_options, o.records, std::string(value)) ==
                  OptionStatus::kOk);
  });
}

const char* vpc_option(vpc_solver* s, const char* name) {
  const OptionRecord* record = findOption(s, name);
  if (!record) return nullptr;
  char number[32];
  switch (record->type) {
    case HighsOptionType::kBool:
      return *static_cast<const OptionRecordBool*>(record)->value ? "true" : "false";
    case HighsOptionType::kString:
      return static_cast<const OptionRecordString*>(record)->value->c_str();
    case HighsOptionType::kInt:
      snprintf(number, sizeof number, "%d", *static_cast<const OptionRecordInt*>(record)->value);
      break;
    case HighsOptionType::kDouble:
      snprintf(number, sizeof number, "%.17g", *static_cast<const OptionRecordDouble*>(record)->value);
  }
  return (s->text = number).c_str();
}

int vpc_option_kind(vpc_solver* s, const char* name) {
  const OptionRecord* record = findOption(s, name);
  if (record && record->type == HighsOptionType::kInt) return VPC_INTEGER_OPTION;
  return record && record->type == HighsOptionType::kDouble ? VPC_REAL_OPTION : VPC_OTHER_OPTION;
}

int vpc_log_file_is_open(vpc_solver* s) { return s->highs.getOptions().log_options.log_stream != nullptr; }

int vpc_is_mip(vpc_solver* s) { return s->highs.getModel().isMip(); }

int vpc_set_start(vpc_solver* s, const double* column_value) {
  return explained(s, [&] {
    HighsSolution start;
    start.col_value.assign(column_value, column_value + s->highs.getNumCol());
    return s->highs.setSolution(start);
  });
}

int vpc_read_model(vpc_solver* s, const char* path) {
  return explained(s, [&] {
    s->highs.logHeader();
    s->highs.writeOptions("", true);
    return s->highs.readModel(path);
  });
}

int vpc_pass_model(vpc_solver* s, const char* name, int columns, int rows, int maximize, double offset,
                   const double* cost, const double* lower, const double* upper, const int* kind,
                   const double* row_lower, const double* row_upper, const int* start, const int* index,
                   const double* value, const char* names) {
  return explained(s, [&] {
    HighsLp lp;
    lp.model_name_ = name;
    lp.num_col_ = lp.a_matrix_.num_col_ = columns;
    lp.num_row_ = lp.a_matrix_.num_row_ = rows;
    lp.sense_ = maximize ? ObjSense::kMaximize : ObjSense::kMinimize;
    lp.offset_ = offset;
    lp.col_cost_.assign(cost, cost + columns);
    lp.col_lower_.assign(lower, lower + columns);
    lp.col_upper_.assign(upper, upper + columns);
    if (std::any_of(kind, kind + columns, [](int k) { return k != 0; }))
      for (int j = 0; j < columns; j++) lp.integrality_.push_back(static_cast<HighsVarType>(kind[j]));
    lp.row_lower_.assign(row_lower, row_lower + rows);
    lp.row_upper_.assign(row_upper, row_upper + rows);
    lp.a_matrix_.format_ = MatrixFormat::kRowwise;
    lp.a_matrix_.start_.assign(start, start + rows + 1);
    lp.a_matrix_.index_.assign(index, index + start[rows]);
    lp.a_matrix_.value_.assign(value, value + start[rows]);
    lp.col_names_ = takeNames(names, columns);
    lp.row_names_ = takeNames(names, rows);
    return s->highs.passModel(std::move(lp));
  });
}

int vpc_add_rows(vpc_solver* s, int rows, const double* lower, const double* upper, const int* start,
                 const int* index, const double* value, const char* names) {
  return explained(s, [&] {
    HighsInt row = s->highs.getNumRow();
    HighsStatus added = s->highs.addRows(rows, lower, upper, start[rows], start, index, value);
    if (added != HighsStatus::kError)
      for (const std::string& name : takeNames(names, rows)) s->highs.passRowName(row++, name);
    return added;
  });
}

void vpc_view(vpc_solver* s, vpc_lp* out) {
  s->highs.ensureColwise();
  view(s->highs, out);
}

const char* vpc_model_name(vpc_solver* s) { return s->highs.getLp().model_name_.c_str(); }

const char* vpc_names(vpc_solver* s, int* length) {
  const HighsLp& lp = s->highs.getLp();
  s->text.clear();
  auto pack = [&](const std::vector<std::string>& names, size_t count) {
    for (size_t k = 0; k < count; k++) (s->text += k < names.size() ? names[k].c_str() : "") += '\0';
  };
  pack(lp.col_names_, lp.num_col_);
  pack(lp.row_names_, lp.num_row_);
  *length = s->text.size();
  return s->text.data();
}

int vpc_set_names(vpc_solver* s, const char* names) {
  return guarded(s, [&] {
    HighsLp& lp = writable(s->highs.getLp());
    lp.col_names_ = takeNames(names, lp.num_col_);
    lp.row_names_ = takeNames(names, lp.num_row_);
    lp.col_hash_.name2index.clear();
    lp.row_hash_.name2index.clear();
    return HighsStatus::kOk;
  });
}

int vpc_set_row_sides(vpc_solver* s, int row, double lower, double upper) {
  return explained(s, [&] { return s->highs.changeRowBounds(row, lower, upper); });
}

int vpc_write(vpc_solver* s, int what, const char* path) {
  return explained(s, [&] {
    Highs& highs = s->highs;
    if (what == VPC_PRESOLVED_MODEL) {
      const OwnScheduler scheduler;
      if (highs.presolve() == HighsStatus::kError) return HighsStatus::kError;
    }
    const MutedLog muted(s);
    switch (what) {
      case VPC_MODEL:
        return highs.writeModel(path);
      case VPC_SOLUTION:
        return highs.writeSolution(path, optionsOf(s).write_solution_style);
      case VPC_BASIS:
        return highs.writeBasis(path);
    }
    switch (highs.getModelPresolveStatus()) {
      case HighsPresolveStatus::kInfeasible:
      case HighsPresolveStatus::kUnboundedOrInfeasible:
        s->error = "presolve finds the model infeasible or unbounded, and leaves nothing to write";
        return HighsStatus::kError;
      default:
        return highs.writePresolvedModel(path);
    }
  });
}

void vpc_set_interrupted(vpc_solver* s, int interrupted) { s->interrupted = interrupted; }

const char* vpc_status_name(vpc_solver* s, int status) {
  return (s->text = s->highs.modelStatusToString(HighsModelStatus(status))).c_str();
}
