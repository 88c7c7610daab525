#include "sight/tally.h"

namespace stationlayout::sight {

Tally::Tally(const Samples& samples, int need)
    : samples_(samples),
      need_(need),
      counts_(samples.present().size()),
      short_(samples.present()),
      last_(counts_.size()),
      tight_(counts_.size()),
      nobody_{tight_, tight_} {
  if (need == 1) last_ = short_;
}

void Tally::add(const View& view) {
  for (std::size_t i = 0; i < view.words.size(); ++i) {
    const std::size_t word = view.words[i];
    met_ += samples_.worthOf(word, view.masks[i] & last_[word]);
    Bits carry = view.masks[i];
    for (auto plane = counts_[word].begin(); carry != 0 && plane != counts_[word].end(); ++plane) {
      *plane ^= carry;
      carry &= ~*plane;
    }
    update(word);
  }
}

void Tally::remove(const View& view) {
  for (std::size_t i = 0; i < view.words.size(); ++i) {
    const std::size_t word = view.words[i];
    met_ -= samples_.worthOf(word, view.masks[i] & tight_[word]);
    Bits borrow = view.masks[i];
    for (auto plane = counts_[word].begin(); borrow != 0 && plane != counts_[word].end(); ++plane) {
      *plane ^= borrow;
      borrow &= *plane;
    }
    update(word);
  }
}

void Tally::update(std::size_t word) {
  const Planes& planes = counts_[word];
  const Bits below16 = samples_.present()[word] & ~(planes[4] | planes[5] | planes[6] | planes[7]);
  const auto having = [&](int count) {
    Bits bits = below16;
    for (int i = 0; i < 4; ++i) bits &= (count >> i & 1) != 0 ? planes[i] : ~planes[i];
    return bits;
  };
  tight_[word] = having(need_);
  short_[word] = last_[word] = having(need_ - 1);
  for (int count = 0; count < need_ - 1; ++count) short_[word] |= having(count);
}

double Tally::worthOf(const View& view, const std::vector<Bits>& wanted,
                      const std::vector<Bits>& flips) const {
  if (!samples_.hasWeights())
    return static_cast<double>(countWanted(view, wanted.data(), flips.data()));
  double worth = 0;
  for (std::size_t i = 0; i < view.words.size(); ++i) {
    const std::size_t word = view.words[i];
    worth += samples_.worthOf(word, view.masks[i] & (wanted[word] ^ flips[word]));
  }
  return worth;
}

double Tally::gainOf(const View& view, const Absence& absence) const {
  const double helped = worthOf(view, short_, absence.shortFlips);
  return need_ == 1 ? helped : 0.25 * helped + 0.75 * worthOf(view, last_, absence.lastFlips);
}

double Tally::beginAbsence(const View& view, Absence& absence) const {
  absence.shortFlips.resize(counts_.size());
  absence.lastFlips.resize(counts_.size());
  for (std::size_t i = 0; i < view.words.size(); ++i) {
    const std::size_t word = view.words[i];
    absence.shortFlips[word] = view.masks[i] & tight_[word];
    absence.lastFlips[word] = view.masks[i] & (tight_[word] | last_[word]);
  }
  return gainOf(view, absence);
}

void Tally::endAbsence(const View& view, Absence& absence) {
  for (const std::uint32_t word : view.words)
    absence.shortFlips[word] = absence.lastFlips[word] = 0;
}

}  // namespace stationlayout::sight
