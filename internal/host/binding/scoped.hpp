// Changes of HiGHS's state that last for a scope.
#pragma once

#include <optional>
#include <utility>

namespace vpc {

// Overrides a value for the length of a scope.
template <class T>
class Scoped {
 public:
  Scoped(T& place, T value) : place_(place), saved_(std::exchange(place, std::move(value))) {}
  ~Scoped() { place_ = std::move(saved_); }
  const T& saved() const { return saved_; }

 private:
  T& place_;
  T saved_;
};

// Overrides an option likewise. One that needs no change is left alone, so that a callback can still set it.
template <class T>
class Overridden {
 public:
  Overridden(T& option, T value) {
    if (option != value) scoped_.emplace(option, std::move(value));
  }

 private:
  std::optional<Scoped<T>> scoped_;
};

// HiGHS hands out its options and results, but has no way to set many of them.
template <class T>
T& writable(const T& value) { return const_cast<T&>(value); }

}  // namespace vpc
