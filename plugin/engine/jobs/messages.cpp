#include "engine/jobs/messages.h"

#include <new>
#include <system_error>

#include "engine/audit/auditor.h"
#include "engine/base/refusal.h"
#include "engine/base/text.h"

namespace stationlayout::engine {
namespace {

std::string outOfMemory() {
  return tr(
      "There is not enough memory for this run. Give a coarser RESOLUTION or a smaller area, or "
      "ask for fewer outputs.");
}

std::string explain(const Gap& gap) {
  return tr("%1 at %2 is left uncovered.", areaText(gap.area), placeText(gap.place));
}

std::string explain(const Unserved& demand) {
  return tr("Feature %1 of DEMAND, at %2, is left unserved.", demand.feature,
            placeText(demand.place));
}

}  // namespace

std::string explain(const Violation& violation) {
  using enum Violation::Kind;
  const auto station = violation.station;
  const std::string place = placeText(violation.place);
  const auto feature = violation.feature.value_or(0);
  const std::string shortfall = metresUp(violation.shortfall);
  switch (violation.kind) {
    case setback:
      if (violation.tolerance > 0) {
        return tr(
            "Station %1 at %2 is %3 too near building %4, whose setback is %5 m with the "
            "tolerance.",
            station, place, shortfall, feature, plain(violation.required));
      }
      return tr("Station %1 at %2 is %3 too near building %4, whose setback is %5 m.", station,
                place, shortfall, feature, plain(violation.required));
    case outsideArea:
    case noGo:
    case courtyard:
    case road:
    case notAllowed:
      return tr("Station %1 at %2 is %3.", station, place, groundFaultOf(violation));
    case separation:
      return tr("Station %1 at %2 is %3 too near station %4.", station, place, shortfall,
                violation.otherStation.value_or(0));
    case overlap:
      return tr("More stations than MAX_OVERLAP reach %2. Station %1 is one of them.", station,
                place);
  }
  return {};
}

void refuseBreach(const Findings& findings) {
  const auto breach = breachOfContract(findings);
  if (!breach) return;
  throw Refusal(
      tr("The layout failed its own audit, so nothing was written. %1 This is a fault of Station "
         "Layout: please report it. Another SEED or RESOLUTION may avoid it.",
         std::visit([](const auto& fault) { return explain(fault); }, *breach)));
}

std::string explainCurrentException() {
  try {
    throw;
  } catch (const Cancelled&) {
    return tr("The run was cancelled. No output was changed.");
  } catch (const std::bad_alloc&) {
    return outOfMemory();
  } catch (const std::system_error& error) {
    // That is how a thread fails to get its stack.
    const bool isMemory = error.code() == std::errc::resource_unavailable_try_again;
    return isMemory ? outOfMemory() : error.what();
  } catch (const std::runtime_error& error) {
    return error.what();
  } catch (const std::exception& error) {
    return tr("Station Layout failed (%1). This is a fault of its own: please report it.",
              error.what());
  } catch (...) {
    return tr("Station Layout failed for an unknown reason. Please report it.");
  }
}

}  // namespace stationlayout::engine
