// Paints light and shadow on rows of bits.
#pragma once

#include <array>
#include <vector>

#include "coverage/shadows.h"
#include "sight/view.h"

namespace stationlayout::sight {

/// The bit of column x in row y stands for the point (x, y). All are dark at first.
class Painter {
 public:
  /// `columns` and `rows` are multiples of 8. `scale` is in bits to the metre.
  Painter(std::vector<Bits>& memory, int columns, int rows, Point eye, double scale);

  /// The disc about the eye.
  void light(double radius);
  void darken(const Shadow& shadow);

  /// Calls `visit(column, row, bits)` for each block of 8 by 8 that has any light.
  template <class Visit>
  void forEachLitBlock(const Visit& visit) const {
    for (int row = 0; row < rows_; row += 8) {
      for (int word = 0; word < stride_; ++word) {
        std::array<Bits, 8> blocks;
        for (int i = 0; i < 8; ++i) blocks[i] = bits_[(row + i) * stride_ + word];
        if (!transpose(blocks)) continue;
        for (int i = 0; i < 8; ++i) {
          if (blocks[i] != 0) visit(8 * word + i, row / 8, blocks[i]);
        }
      }
    }
  }

 private:
  /// From 8 rows of 8 bytes to 8 blocks. Returns whether any bit is set.
  static bool transpose(std::array<Bits, 8>& words);

  template <bool kLit>
  void paint(int row, double from, double to);

  int columns_;
  int rows_;
  int stride_;
  Bits* bits_;
  Point eye_;
  double scale_;
};

}  // namespace stationlayout::sight
