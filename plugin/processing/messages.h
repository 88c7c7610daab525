// Puts errors and warnings from the layers below into the user's words: the cause, then the remedy.
#pragma once

#include <QString>
#include <span>

#include "site/findings.h"
#include "site/frame.h"
#include "site/notice.h"
#include "stationlayout/control.h"

namespace stationlayout::processing {

/// "131 m", rounded up.
QString lengthInWords(double metres);
/// "3, 17, 40", cut off after a few.
QString inWords(std::span<const site::FeatureId> features);

/// The parameter that gives a layer of this role.
QString parameterOf(site::Role role);

QString explain(const site::Warning& warning);
QString explain(const site::Violation& violation);
QString explain(const Error& error, const site::Frame& frame);

/// Call it in a `catch` block, for an exception of any type.
QString explainCurrentException();

}  // namespace stationlayout::processing
