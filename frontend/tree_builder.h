// Builds a Statement from what the grammar matches.
#pragma once

#include "frontend/parser.h"

namespace edipc {

/// Builds a Statement from what the grammar matches. Every `match` points into the line.
class TreeBuilder {
 public:
  TreeBuilder(std::string_view line, const Vocabulary& vocabulary)
      : line_(line), vocabulary_(vocabulary) {}

  void start(Statement::Kind kind, std::string_view name);
  void start_condition(std::string_view keyword);
  bool start_two_letter_command(std::string_view letters);
  void start_character_codes(std::string_view match);

  void push_number(std::string_view match);
  void push_name(std::string_view match);
  /// A text, hex bytes, a file or a string constant, with its delimiters.
  void push_delimited(Expression::Kind kind, std::string_view match);
  bool push_call(Expression::Kind kind, std::string_view head);

  /// Replaces the top `count` expressions by one that has them as operands.
  void combine(Expression::Kind kind, std::string_view text, std::string_view match,
               std::size_t count);
  /// False if the match starts the next value of a list.
  bool push_operator(std::string_view match);
  /// Applies the operators that still wait at this depth.
  void end_operations() { apply_operators(0); }
  void add_call_argument();
  void extend_top(std::string_view match) { stack_.back().span.end = span_of(match).end; }
  void add_argument();

  void deeper(std::string_view at);
  void shallower() { --depth_; }
  void enclose() { ++brackets_; }
  void disclose() { --brackets_; }
  /// Whether a second value could not follow here.
  [[nodiscard]] bool wants_one_value() const {
    return brackets_ > 0 || is_condition_ || statement.kind == Statement::Kind::kAssignment;
  }

  /// Says what is wrong at `at`, given that `wanted` should stand there.
  [[noreturn]] void fail(std::string_view at, std::string_view wanted) const;
  [[nodiscard]] Span span_of(std::string_view match) const;

  Statement statement;

 private:
  /// A binary operator whose right side is not complete yet.
  struct Operator {
    std::string_view text;
    int precedence;
    std::size_t depth;
  };

  [[nodiscard]] bool starts_next_value(std::string_view op) const;
  void apply_operators(int least_precedence);
  [[nodiscard]] std::string_view inside(std::string_view match) const;

  std::string_view line_;
  const Vocabulary& vocabulary_;
  std::vector<Expression> stack_;
  std::vector<Operator> operators_;
  std::size_t depth_ = 0;
  std::size_t brackets_ = 0;
  bool is_condition_ = false;
};

}  // namespace edipc
