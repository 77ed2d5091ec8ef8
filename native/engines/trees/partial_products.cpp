#include "engines/trees/partial_products.h"

#include <algorithm>

namespace unate::trees {
namespace {

using Negation = Layout::Negation;
using Signs = Layout::Signs;
using Row = std::vector<Bit>;

constexpr Negation kNegations[] = {Negation::WithMinusZero, Negation::WithoutMinusZero,
                                   Negation::Exact};
constexpr unsigned kMaxBoothBits = 4;

struct Digit {
  // Whether its magnitude is 1, 2, and so on.
  std::vector<Bit> magnitudes;
  // It may be 1 when the digit is 0.
  Bit sign;
};

class RowWriter {
 public:
  RowWriter(const Summand& summand, Layout layout, Columns& columns)
      : summand_(summand),
        layout_(layout),
        columns_(columns),
        recoded_(layout.isSwapped ? summand.right : summand.left),
        other_(layout.isSwapped ? summand.left : summand.right) {
    // An addend is one row, however the products are laid out.
    if (other_.bits == Bus{kTrue}) std::swap(recoded_, other_);
    if (recoded_.bits.size() <= 2) layout_.boothBits = 0;
    if (layout.signs == Signs::FactorsExtended) {
      for (IntegerBus* factor : {&recoded_, &other_}) {
        if (factor->isSigned) *factor = {factor->resized(columns.bits.size()), false};
      }
    }
    step_ = std::max(layout_.boothBits, 1U);
    const bool isWide =
        !other_.isSigned || layout.hasWideRows || layout.negation == Negation::Exact;
    rowWidth_ = other_.bits.size() + step_ - 1 + isWide;
  }

  void write() {
    const size_t end = recoded_.bits.size() + (layout_.boothBits > 0 && !recoded_.isSigned);
    for (size_t at = 0; at < end && summand_.shift + at < columns_.bits.size(); at += step_)
      writeRow(layout_.boothBits > 0 ? boothDigit(at) : plainDigit(at), at);
  }

 private:
  Bit bitOf(const IntegerBus& factor, size_t at) const {
    return columns_.bitOf(at < factor.bits.size() ? factor.bits[at] : factor.sign());
  }

  Digit plainDigit(size_t at) const {
    const bool isSign = recoded_.isSigned && at + 1 == recoded_.bits.size();
    return {{bitOf(recoded_, at)}, columns_.bitOf(isSign ? kTrue : kFalse)};
  }

  // Its magnitude is its lower bits plus the bit below them, all inverted if its top bit is 1.
  Digit boothDigit(size_t at) {
    Digit digit{{}, bitOf(recoded_, at + step_ - 1)};
    Row magnitude;
    Bit carry = columns_.differ(at > 0 ? bitOf(recoded_, at - 1) : Bit(), digit.sign);
    for (unsigned place = 0; place + 1 < step_; place++) {
      const Bit own = columns_.differ(bitOf(recoded_, at + place), digit.sign);
      magnitude.push_back(columns_.differ(own, carry));
      carry = columns_.both(own, carry);
    }
    for (unsigned value = 1; value < 1U << (step_ - 1); value++) {
      Bit isValue = ~Bit();
      for (unsigned place = 0; place < magnitude.size(); place++)
        isValue = columns_.both(isValue, value >> place & 1 ? magnitude[place] : ~magnitude[place]);
      digit.magnitudes.push_back(isValue);
    }
    digit.magnitudes.push_back(carry);
    return digit;
  }

  Row sumOf(const Row& x, const Row& y, bool subtracts) {
    Row sum(rowWidth_);
    Bit carry = subtracts ? ~Bit() : Bit();
    for (size_t at = 0; at < rowWidth_; at++)
      std::tie(sum[at], carry) = columns_.addBits(x[at], subtracts ? ~y[at] : y[at], carry);
    return sum;
  }

  const Row& multiple(int times) {
    if (multiples_.contains(times)) return multiples_[times];
    Row row(rowWidth_);
    if (times == 1) {
      for (size_t at = 0; at < rowWidth_; at++) row[at] = bitOf(other_, at);
    } else if (times % 2 == 0) {
      std::copy_n(multiple(times / 2).begin(), rowWidth_ - 1, row.begin() + 1);
    } else if (times < 0) {
      row = sumOf(row, multiple(-times), true);
    } else {
      row = times == 7 ? sumOf(multiple(8), multiple(1), true)
                       : sumOf(multiple(times - 1), multiple(1), false);
    }
    return multiples_[times] = std::move(row);
  }

  void writeRow(const Digit& digit, size_t first) {
    const bool isExact = layout_.negation == Negation::Exact;
    Bit isInverted = isExact ? Bit() : digit.sign;
    if (layout_.negation == Negation::WithoutMinusZero) {
      Bit isAny;
      for (const Bit& magnitude : digit.magnitudes) isAny = columns_.either(isAny, magnitude);
      isInverted = columns_.both(isInverted, isAny);
    }
    std::vector<std::pair<Bit, const Row*>> choices;
    for (int times = 1; const Bit& isChosen : digit.magnitudes) {
      if (isExact && digit.sign.wire != kFalse)
        choices.emplace_back(columns_.both(isChosen, digit.sign), &multiple(-times));
      choices.emplace_back(isExact ? columns_.both(isChosen, ~digit.sign) : isChosen,
                           &multiple(times++));
    }
    const size_t column = summand_.shift + first;
    add(isInverted, column);
    for (size_t at = 0; at < rowWidth_ && column + at < columns_.bits.size(); at++) {
      Bit bit;
      for (const auto& [isChosen, row] : choices)
        bit = columns_.either(bit, columns_.both(isChosen, (*row)[at]));
      bit = columns_.differ(bit, isInverted);
      if (at + 1 < rowWidth_)
        add(bit, column + at);
      else
        writeSign(bit, column + at, first == 0);
    }
  }

  // -1 = 1 + 2 + ... + 2^(n-1) - 2^n
  void writeSign(const Bit& sign, size_t column, bool isFirst) {
    const size_t end = layout_.signs == Signs::Extended                 ? columns_.bits.size()
                       : layout_.signs == Signs::FirstFolded && isFirst ? column + step_
                                                                        : column;
    for (; column < end; column++) add(sign, column);
    add(sign, column, true);
  }

  void add(const Bit& bit, size_t column, bool isNegative = false) {
    columns_.add(bit, column, isNegative != summand_.isNegative);
  }

  const Summand& summand_;
  Layout layout_;
  Columns& columns_;
  IntegerBus recoded_, other_;
  unsigned step_;
  // With the sign.
  size_t rowWidth_;
  std::map<int, Row> multiples_;
};

}  // namespace

std::vector<Layout> recodings() {
  std::vector<Layout> layouts(1);
  for (unsigned bits = 1; bits <= kMaxBoothBits; bits++) {
    for (const Negation negation : kNegations) {
      for (const bool isSwapped : {false, true}) layouts.push_back({bits, negation, isSwapped});
    }
  }
  return layouts;
}

std::vector<Layout> variantsOf(Layout recoding, const std::vector<Summand>& summands) {
  const bool hasSigns = std::ranges::any_of(
      summands, [](const Summand& one) { return one.left.isSigned || one.right.isSigned; });
  const bool isBooth = recoding.boothBits > 0;
  if (!isBooth && !hasSigns) return {recoding};
  std::vector<Layout> layouts;
  for (const Signs signs : {Signs::Inverted, Signs::FirstFolded, Signs::Extended}) {
    recoding.signs = signs;
    if (isBooth) layouts.push_back(recoding);
    if (isBooth && hasSigns && recoding.negation != Negation::Exact)
      layouts.emplace_back(recoding).hasWideRows = true;
    for (const Negation negation : kNegations) {
      for (const bool isSwapped : {false, true}) {
        if (!isBooth) layouts.push_back({0, negation, isSwapped, signs});
      }
    }
  }
  recoding.signs = Signs::FactorsExtended;
  if (hasSigns) layouts.push_back(recoding);
  return layouts;
}

void layOut(const std::vector<Summand>& summands, Layout layout, Columns& columns) {
  for (const Summand& summand : summands) RowWriter(summand, layout, columns).write();
  columns.placeConstant();
}

}  // namespace unate::trees
