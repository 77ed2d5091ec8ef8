#include "lanes/derivatives.h"

#include <algorithm>
#include <bit>

#include "util/bits.h"

namespace unate {
namespace {

using WordPair [[gnu::vector_size(16), gnu::aligned(8), gnu::may_alias]] = uint64_t;

void addWords(uint64_t* to, const uint64_t* a, const uint64_t* b, size_t words) {
  for (size_t at = 0; at < words; at += 2) {
    *reinterpret_cast<WordPair*>(to + at) =
        *reinterpret_cast<const WordPair*>(a + at) ^ *reinterpret_cast<const WordPair*>(b + at);
  }
}

}  // namespace

CoefficientTable::CoefficientTable(const Layers& layers, uint32_t firstOutput, size_t words,
                                   Control& control)
    : words_(words),
      lease_(control, layers.coefficientCount * words * sizeof(uint64_t)),
      bits_(layers.coefficientCount * words) {
  for (size_t bit = 0; bit < words * 64 && firstOutput + bit < layers.outputCount; bit++)
    setBit(bits_.data() + (1 + firstOutput + bit) * words, bit);
  Poller poller(control);
  for (const auto [to, a, b] : layers.sums) {
    addWords(bits_.data() + to * words, (*this)[a], (*this)[b], words);
    poller.tick();
  }
}

Derivatives::Derivatives(const Layers& layers, const CoefficientTable& table, Control& control)
    : layers_(layers),
      table_(table),
      words_(table.words()),
      poller_(control),
      lease_(control, layers.forms.size() * (sizeof(uint64_t) + 2 * sizeof(uint32_t))),
      occurs_(layers.forms.size()),
      holdersLease_(control),
      isPending_(wordsFor(layers.forms.size())),
      slots_(layers.forms.size()),
      linear_(words_) {}

void Derivatives::findHolders(uint32_t run) {
  run_ = run;
  for (std::vector<uint32_t>& holders : holders_) holders.clear();
  for (uint32_t form = 0; form < occurs_.size(); form++, poller_.tick()) {
    if (form < layers_.inputCount)
      occurs_[form] = uint64_t{form / kInputsPerRun == run} << form % kInputsPerRun;
    else
      occurs_[form] = occurs_[layers_.forms[form].left] ^ occurs_[layers_.forms[form].right];
    if (occurs_[form] && !layers_.productsOf(form).empty())
      forEachOne(occurs_[form], [&](unsigned bit) { holders_[bit].push_back(form); });
  }
  size_t held = 0;
  for (const std::vector<uint32_t>& holders : holders_) held += holders.capacity();
  holdersLease_.resize(held * sizeof(uint32_t));
}

void Derivatives::listTerms(uint32_t input, const TermSink& sink) {
  if (input / kInputsPerRun != run_) findHolders(input / kInputsPerRun);
  const unsigned bit = input % kInputsPerRun;
  const auto reachesLater = [&](uint32_t form) { return layers_.forms[form].lastInput > input; };
  std::copy_n(table_[layers_.ofInput[input]], words_, linear_.data());
  for (const uint32_t factor : holders_[bit]) {
    for (const auto [other, coefficient] : layers_.productsOf(factor)) {
      if (reachesLater(other)) add(other, table_[coefficient]);
      // x * x = x. Both factors list such a product.
      if (factor < other && (occurs_[other] >> bit & 1))
        addWords(linear_.data(), linear_.data(), table_[coefficient], words_);
    }
  }
  for (size_t word = holders_[bit].empty() ? 0 : isPending_.size(); word-- > 0;) {
    while (isPending_[word]) {
      const auto form = static_cast<uint32_t>(word * 64 + std::bit_width(isPending_[word]) - 1);
      flipBit(isPending_.data(), form);
      const uint32_t slot = slots_[form];
      if (form < layers_.inputCount) {
        sink(form, {bitsAt(slot), words_});
      } else {
        // The pool must not move while a slot of it is the summand.
        while (freeSlots_.size() < 2) growPool();
        for (const uint32_t operand : {layers_.forms[form].left, layers_.forms[form].right}) {
          if (reachesLater(operand)) add(operand, bitsAt(slot));
        }
      }
      freeSlots_.push_back(slot);
    }
  }
  sink(input, linear_);
}

void Derivatives::add(uint32_t form, const uint64_t* summand) {
  additions_++;
  poller_.tick();
  if (getBit(isPending_.data(), form)) {
    addWords(bitsAt(slots_[form]), bitsAt(slots_[form]), summand, words_);
    return;
  }
  setBit(isPending_.data(), form);
  if (freeSlots_.empty()) growPool();
  slots_[form] = freeSlots_.back();
  freeSlots_.pop_back();
  addWords(bitsAt(slots_[form]), table_[0], summand, words_);
}

void Derivatives::growPool() {
  lease_.grow(2 * words_ * sizeof(uint64_t));
  pool_.resize(pool_.size() + words_);
  freeSlots_.push_back(slotCount_++);
}

}  // namespace unate
