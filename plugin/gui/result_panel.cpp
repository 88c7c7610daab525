#include "gui/result_panel.h"

#include <QHBoxLayout>
#include <QLabel>
#include <QListWidget>
#include <QMessageBox>
#include <QStyle>
#include <QToolButton>
#include <QVBoxLayout>

#include "gui/layer_box.h"
#include "gui/request.h"
#include "gui/widgets.h"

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

/// Asks for a few lines only, which leaves the form its height, and takes whatever is left.
class ShortList : public QListWidget {
 public:
  ShortList() {
    setWordWrap(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setIconSize({fontMetrics().height(), fontMetrics().height()});
  }
  QSize sizeHint() const override { return {0, 5 * fontMetrics().height()}; }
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
  choice->addWidget(newButton("check", tr("Check"),
                              tr("Find these stations' gaps and violations, and follow every edit. "
                                 "A layout planned here keeps its own settings."),
                              this, &ResultPanel::checkWanted));

  auto* buttons = new QHBoxLayout(actions_);
  buttons->setContentsMargins({});
  buttons->addWidget(newButton("edit", tr("Move stations"),
                               tr("Edit the stations with the vertex tool. The result follows."),
                               this, &ResultPanel::editWanted));
  buttons->addWidget(newButton("report", tr("Report"), tr("Open a report in the browser."), this,
                               &ResultPanel::reportWanted));
  buttons->addWidget(newButton("export", tr("Export…"), tr("Make files for field teams."), this,
                               &ResultPanel::exportWanted));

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
  summary_->setVisible(!content.summary.isEmpty());
  details_->setText(content.details);
  details_->setVisible(!content.details.isEmpty());
  actions_->setVisible(content.isLayout);

  faults_ = content.faults;
  list_->clear();
  const QIcon gap = iconNamed("gap");
  const QIcon violation = iconNamed("violation");
  for (int i = 0; i < faults_.size(); ++i) {
    const Fault& fault = faults_[i];
    auto* item = new QListWidgetItem(fault.isViolation ? violation : gap, fault.text, list_);
    item->setData(Qt::UserRole, i);
    item->setToolTip(tr("Click to zoom to it."));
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
}

}  // namespace stationlayout::gui
