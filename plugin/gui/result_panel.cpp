#include "gui/result_panel.h"

#include <QHBoxLayout>
#include <QLabel>
#include <QListWidget>
#include <QMessageBox>
#include <QStyle>
#include <QToolButton>
#include <QVBoxLayout>

#include <array>

#include "gui/layer_box.h"
#include "gui/widgets.h"
#include "gui/wording.h"

namespace stationlayout::gui {
namespace {

QLabel* newText(const QString& name) {
  auto* label = new QLabel;
  label->setObjectName(name);
  label->setTextFormat(Qt::PlainText);
  label->setWordWrap(true);
  label->setTextInteractionFlags(Qt::TextSelectableByMouse);
  return label;
}

/// Asks for no more than its lines, up to a few, and takes whatever is left. On a low screen it is
/// the form that scrolls.
class ShortList : public QListWidget {
 public:
  ShortList() {
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setIconSize({fontMetrics().height(), fontMetrics().height()});
  }
  QSize sizeHint() const override {
    constexpr int kLines = 8;
    return {0, 2 * frameWidth() + std::min(count(), kLines) * sizeHintForRow(0)};
  }
  QSize minimumSizeHint() const override { return sizeHint(); }
};

}  // namespace

ResultPanel::ResultPanel()
    : stations_(new LayerBox(engine::GeometryKind::point, LayerBox::Selection::ignored)),
      summary_(newText("summary")),
      details_(newText("details")),
      warnings_(new QToolButton),
      list_(new ShortList),
      actions_(new QWidget) {
  stations_->setObjectName("checkedStations");
  QFont bold = summary_->font();
  bold.setBold(true);
  summary_->setFont(bold);
  warnings_->setObjectName("warnings");
  warnings_->setIcon(style()->standardIcon(QStyle::SP_MessageBoxWarning));
  warnings_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
  warnings_->setAutoRaise(true);
  connect(warnings_, &QToolButton::clicked, this, [this] {
    auto* box = new QMessageBox(QMessageBox::Warning, tr("Station Layout"), warnings_->toolTip(),
                                QMessageBox::Close, this);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
  });
  list_->setObjectName("faults");

  auto* choice = new QHBoxLayout;
  choice->addWidget(new QLabel(tr("Stations")));
  choice->addWidget(stations_, 1);
  choice->addWidget(newButton(
      "check", tr("Check"),
      tr("Find these stations' gaps and violations by the settings above, and follow every edit."),
      this, &ResultPanel::checkWanted));

  auto* buttons = new QHBoxLayout(actions_);
  buttons->setContentsMargins({});
  buttons->addWidget(newButton("edit", tr("Move stations"),
                               tr("Drag, add and delete stations on the map. The result follows."),
                               this, &ResultPanel::editWanted));
  buttons->addWidget(newButton("report", tr("Report"), tr("Open a report in the browser."), this,
                               &ResultPanel::reportWanted));
  buttons->addWidget(newButton("export", tr("Export…"), tr("Make files for field teams."), this,
                               &ResultPanel::exportWanted));
  buttons->addWidget(
      newButton("replan", tr("Replan…"),
                tr("Take back the teams' files, and close the gaps with the fewest changes."), this,
                &ResultPanel::replanWanted));

  auto* column = new QVBoxLayout(this);
  column->setContentsMargins({});
  column->addLayout(choice);
  column->addWidget(summary_);
  auto* notes = new QHBoxLayout;
  notes->addWidget(details_, 1);
  notes->addWidget(warnings_);
  column->addLayout(notes);
  column->addWidget(list_, 1);
  column->addWidget(actions_);
  column->addStretch();

  const auto choose = [this](const QListWidgetItem* item) {
    if (const QVariant index = item->data(Qt::UserRole); index.isValid()) {
      emit faultChosen(faults_[index.toInt()]);
    }
  };
  connect(list_, &QListWidget::itemClicked, this, choose);
  connect(list_, &QListWidget::itemActivated, this, choose);
  setContent({});
}

void ResultPanel::setContent(const Content& content) {
  summary_->setText(content.summary);
  // A red that shows on light and on dark.
  summary_->setStyleSheet(content.isUnsafe ? "color: #e0352b" : "");
  summary_->setVisible(!content.summary.isEmpty());
  details_->setText(content.details);
  details_->setVisible(!content.details.isEmpty());
  actions_->setVisible(content.isLayout);

  faults_ = content.faults;
  list_->clear();
  // In the order of their kinds.
  const std::array icons = {iconNamed("violation"), iconNamed("gap"), iconNamed("replan")};
  for (int i = 0; i < faults_.size(); ++i) {
    const Fault& fault = faults_[i];
    auto* item =
        new QListWidgetItem(icons.at(static_cast<std::size_t>(fault.kind)), fault.text, list_);
    item->setData(Qt::UserRole, i);
    item->setToolTip(toolTipOf(fault.text) + toolTipOf(tr("Click to zoom to it.")));
  }
  warnings_->setText(
      content.warnings.size() == 1
          ? tr("1 warning")
          : tr("%1 warnings", nullptr, content.warnings.size()).arg(content.warnings.size()));
  warnings_->setToolTip(
      "<p>" + withTitles(content.warnings.join('\n')).toHtmlEscaped().replace('\n', "</p><p>") +
      "</p>");
  warnings_->setVisible(!content.warnings.isEmpty());
  list_->setVisible(list_->count() > 0);
  list_->updateGeometry();
}

}  // namespace stationlayout::gui
