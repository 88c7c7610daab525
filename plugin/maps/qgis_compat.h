// One spelling for what QGIS renamed between 3.22 and 3.44. No other file tests its version.
#pragma once

#include <qgis.h>
#include <qgsconfig.h>
#include <qgscoordinatereferencesystem.h>
#include <qgsfeaturerequest.h>
#include <qgsfield.h>
#include <qgsmaplayerproxymodel.h>
#include <qgsprocessingalgorithm.h>
#include <qgsprocessingparameters.h>
#include <qgsprocessingutils.h>
#include <qgsunittypes.h>
#include <qgswkbtypes.h>

// The layout label's header includes one that Debian does not ship, only to name this class.
#if _QGIS_VERSION_INT < 33400 && !__has_include(<qgswebframe.h>)
#define QGSWEBPAGE_H
class QgsWebPage;
#endif

// Each picks the old or the new name; the other one is never compiled.
#if _QGIS_VERSION_INT >= 33000
#define STATIONLAYOUT_SINCE_3_30(before, since) since
#else
#define STATIONLAYOUT_SINCE_3_30(before, since) before
#endif
#if _QGIS_VERSION_INT >= 33400
#define STATIONLAYOUT_SINCE_3_34(before, since) since
#else
#define STATIONLAYOUT_SINCE_3_34(before, since) before
#endif
#if _QGIS_VERSION_INT >= 33600
#define STATIONLAYOUT_SINCE_3_36(before, since) since
#else
#define STATIONLAYOUT_SINCE_3_36(before, since) before
#endif
#if _QGIS_VERSION_INT >= 33800
#define STATIONLAYOUT_SINCE_3_38(before, since) since
#else
#define STATIONLAYOUT_SINCE_3_38(before, since) before
#endif

namespace stationlayout::compat {

/// `WkbType::Point`, `WkbType::MultiPolygon` and so on.
using WkbType = STATIONLAYOUT_SINCE_3_30(QgsWkbTypes::Type, Qgis::WkbType);

using GeometryType = STATIONLAYOUT_SINCE_3_30(QgsWkbTypes::GeometryType, Qgis::GeometryType);
inline constexpr auto kPointGeometry = GeometryType::STATIONLAYOUT_SINCE_3_30(PointGeometry, Point);
inline constexpr auto kLineGeometry = GeometryType::STATIONLAYOUT_SINCE_3_30(LineGeometry, Line);
inline constexpr auto kPolygonGeometry =
    GeometryType::STATIONLAYOUT_SINCE_3_30(PolygonGeometry, Polygon);

using DistanceUnit = STATIONLAYOUT_SINCE_3_30(QgsUnitTypes, Qgis)::DistanceUnit;
using AreaUnit = STATIONLAYOUT_SINCE_3_30(QgsUnitTypes, Qgis)::AreaUnit;
inline constexpr auto kSquareMetres =
    AreaUnit::STATIONLAYOUT_SINCE_3_30(AreaSquareMeters, SquareMeters);
/// Neither degrees nor unknown.
inline constexpr auto kStandardUnit =
    STATIONLAYOUT_SINCE_3_30(QgsUnitTypes, Qgis)::DistanceUnitType::Standard;
inline constexpr auto kMetres =
    STATIONLAYOUT_SINCE_3_30(QgsUnitTypes::DistanceMeters, Qgis::DistanceUnit::Meters);

/// For the layer boxes of the dock.
inline constexpr auto kPointLayers =
    STATIONLAYOUT_SINCE_3_34(QgsMapLayerProxyModel, Qgis::LayerFilter)::PointLayer;
inline constexpr auto kPolygonLayers =
    STATIONLAYOUT_SINCE_3_34(QgsMapLayerProxyModel, Qgis::LayerFilter)::PolygonLayer;
inline constexpr auto kLineLayers =
    STATIONLAYOUT_SINCE_3_34(QgsMapLayerProxyModel, Qgis::LayerFilter)::LineLayer;
inline constexpr auto kTableLayers =
    STATIONLAYOUT_SINCE_3_34(QgsMapLayerProxyModel, Qgis::LayerFilter)::NoGeometry;
inline constexpr auto kVectorLayers =
    STATIONLAYOUT_SINCE_3_34(QgsMapLayerProxyModel, Qgis::LayerFilter)::VectorLayer;

/// A sink parameter takes a `SourceType`; a source parameter takes a list of them, cast to `int`.
using SourceType = STATIONLAYOUT_SINCE_3_36(QgsProcessing::SourceType, Qgis::ProcessingSourceType);
inline constexpr auto kPointSource =
    SourceType::STATIONLAYOUT_SINCE_3_36(TypeVectorPoint, VectorPoint);
inline constexpr auto kLineSource =
    SourceType::STATIONLAYOUT_SINCE_3_36(TypeVectorLine, VectorLine);
inline constexpr auto kPolygonSource =
    SourceType::STATIONLAYOUT_SINCE_3_36(TypeVectorPolygon, VectorPolygon);
inline constexpr auto kTableSource = SourceType::STATIONLAYOUT_SINCE_3_36(TypeVector, Vector);

/// `NumberType::Integer` or `NumberType::Double`.
using NumberType = STATIONLAYOUT_SINCE_3_36(QgsProcessingParameterNumber::Type,
                                            Qgis::ProcessingNumberParameterType);

using ParameterFlag = STATIONLAYOUT_SINCE_3_36(QgsProcessingParameterDefinition::Flag,
                                               Qgis::ProcessingParameterFlag);
inline constexpr auto kAdvanced = ParameterFlag::STATIONLAYOUT_SINCE_3_36(FlagAdvanced, Advanced);
inline constexpr auto kOptional = ParameterFlag::STATIONLAYOUT_SINCE_3_36(FlagOptional, Optional);

using AlgorithmFlag = STATIONLAYOUT_SINCE_3_36(QgsProcessingAlgorithm::Flag,
                                               Qgis::ProcessingAlgorithmFlag);
using AlgorithmFlags = STATIONLAYOUT_SINCE_3_36(QgsProcessingAlgorithm::Flags,
                                                Qgis::ProcessingAlgorithmFlags);
inline constexpr auto kNoThreading =
    AlgorithmFlag::STATIONLAYOUT_SINCE_3_36(FlagNoThreading, NoThreading);

inline constexpr auto kPreferredWkt = STATIONLAYOUT_SINCE_3_36(
    QgsCoordinateReferenceSystem::WKT_PREFERRED, Qgis::CrsWktVariant::Preferred);

/// What `QgsField` takes as a type.
using FieldType = STATIONLAYOUT_SINCE_3_38(QVariant::Type, QMetaType::Type);
inline constexpr auto kIntegerField = FieldType::Int;
inline constexpr auto kLongField = FieldType::LongLong;
inline constexpr auto kRealField = FieldType::Double;
inline constexpr auto kBooleanField = FieldType::Bool;
inline constexpr auto kTextField = FieldType::STATIONLAYOUT_SINCE_3_38(String, QString);
inline constexpr auto kDateField = FieldType::STATIONLAYOUT_SINCE_3_38(Date, QDate);
inline constexpr auto kDateTimeField = FieldType::STATIONLAYOUT_SINCE_3_38(DateTime, QDateTime);

// Templates, so that only the files that print need the layout headers.
template <class Label, class Format>
void setTextFormat(Label& label, const Format& format) {
  if constexpr (requires { label.setTextFormat(format); }) {
    label.setTextFormat(format);
  } else {
    auto font = format.font();
    font.setPointSizeF(format.size());
    label.setFont(font);
    label.setFontColor(format.color());
  }
}
template <class Picture>
void setSvg(Picture& picture, const QString& path) {
  picture.setPicturePath(path,
                         STATIONLAYOUT_SINCE_3_38(Picture::FormatSVG, Qgis::PictureFormat::SVG));
}

}  // namespace stationlayout::compat
