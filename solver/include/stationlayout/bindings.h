// Keeps structured bindings as they were released, on structs that have gained members since:
//
//   const auto& [position, range] = site.existing[0];
#pragma once

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

namespace stationlayout {

/// The base of a struct's `std::tuple_size`: the members that a binding names.
template <auto... kMembers>
struct BoundMembers : std::integral_constant<std::size_t, sizeof...(kMembers)> {
  static constexpr std::tuple kBound{kMembers...};
};

template <std::size_t kIndex, class Struct>
  requires requires { std::tuple_size<std::remove_cvref_t<Struct>>::kBound; }
constexpr auto&& get(Struct&& value) {
  constexpr auto kMember = std::get<kIndex>(std::tuple_size<std::remove_cvref_t<Struct>>::kBound);
  return std::forward<Struct>(value).*kMember;
}

/// The base of a struct's `std::tuple_element`.
template <std::size_t kIndex, class Struct>
using BoundMember = std::remove_cvref<decltype(get<kIndex>(std::declval<Struct>()))>;

}  // namespace stationlayout
