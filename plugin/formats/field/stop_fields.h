// A stop's fields as GPX and KML carry them, so that the file reads back whole.
#pragma once

#include "engine/fieldwork/plan.h"
#include "formats/xml.h"

namespace stationlayout::formats {

/// Names and texts, without the stop's name and without empty fields.
Xml::Attributes fieldsOf(const engine::Stop& stop, const engine::FieldPlan& plan);

}  // namespace stationlayout::formats
