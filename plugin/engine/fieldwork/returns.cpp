#include "engine/fieldwork/returns.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/base/refusal.h"
#include "engine/input/numbers.h"

namespace stationlayout::engine {
namespace {

constexpr double kSamePlace = 0.02;
constexpr const char* kPosition = "position";

/// What is on the ground outweighs a refusal, and that a survey.
int rankOf(const StationRow& row) {
  return row.stands() ? 3 : row.hasStatus("problem") ? 2 : row.hasStatus("surveyed") ? 1 : 0;
}

using Cells = std::map<std::string, Value>;

/// All that can be entered, but for the position and the notes.
Cells cellsOf(const StationRow& row, const StationRows& table) {
  Cells cells;
  for (std::size_t i = 0; i < row.otherValues.size(); ++i)
    cells[table.otherColumns[i].name] = row.otherValues[i];
  cells["name"] = row.name;
  cells["status"] = row.status.empty() ? "new"
                    : rankOf(row) > 0  ? lowerCase(row.status)
                                       : row.status;
  cells["type"] = row.type;
  cells["surveyed"] = row.surveyed;
  cells["range_m"] = valueOrNull(row.range);
  cells["setback_m"] = valueOrNull(row.setback);
  return cells;
}

/// A GPX or a CSV gives numbers as text, and rounds them.
bool isSame(const Value& a, const Value& b) {
  const std::optional<double> first = numberOf(a);
  const std::optional<double> second = numberOf(b);
  const bool isRounded = std::holds_alternative<double>(a) || std::holds_alternative<double>(b);
  return textOf(a) == textOf(b) ||
         (isRounded && first && second && std::abs(*first - *second) < 1e-6);
}

std::map<int, const StationRow*> byNumber(const StationRows& table) {
  std::map<int, const StationRow*> rows;
  for (const StationRow& row : table.rows) rows[row.number] = &row;
  return rows;
}

bool isAddedInTheField(const StationRow& row) { return !row.hasOwnNumber || row.hasTeam == false; }

class Merger {
 public:
  Merger(const Return& first, int lastNumber) : lastNumber_(lastNumber) {
    const StationRows& layout = first.asSent ? *first.asSent : first.stations;
    columns_ = layout.otherColumns;
    for (const StationRow& row : layout.rows) {
      Entry& entry = enter(row, layout);
      // A copy without a record has what its team entered.
      if (!first.asSent && row.hasTeam) noteEntriesOf(entry, first.label);
      if (!first.asSent && row.hasTeam == false) entry.isAdded = true;
    }
    if (!first.asSent) warnings_ = layout.warnings;
  }

  void take(const Return& file) {
    const auto sent = file.asSent ? byNumber(*file.asSent) : std::map<int, const StationRow*>();
    refuseOtherLayout(file);
    for (const Column& column : file.stations.otherColumns) {
      if (!findColumn(columns_, column.name)) columns_.push_back(column);
    }
    for (const StationRow& row : file.stations.rows) {
      const auto base = sent.find(row.number);
      const auto entry = entries_.find(row.number);
      const bool wasSent = !isAddedInTheField(row) && (!file.asSent || base != sent.end());
      if (!wasSent || (entry != entries_.end() && entry->second.isAdded)) {
        addNew(row, file);
      } else if (entry != entries_.end()) {
        mergeInto(entry->second, {row, file, file.asSent ? base->second : nullptr});
      } else if (!file.asSent || rankOf(row) > 0) {
        noteEntriesOf(enter(row, file.stations), file.label);
      }
      if (wasSent) returned_.insert(row.number);
    }
  }

  /// A station that is gone from the first file has been deleted, unless another still has it.
  void handleDeleted(const Return& file, bool isFirst) {
    std::vector<std::int64_t> numbers;
    for (const StationRow& row : file.asSent ? file.asSent->rows : kNoRows) {
      if (row.hasTeam == true && !returned_.contains(row.number) && entries_.contains(row.number))
        numbers.push_back(row.number);
    }
    if (numbers.empty()) return;
    for (const std::int64_t number : numbers) {
      if (isFirst) entries_.erase(static_cast<int>(number));
    }
    warnings_.push_back(
        isFirst ? tr("Stations that are missing from “%1” are left out: %2 (numbers %3).",
                     file.label, numbers.size(), listOf(numbers))
                : tr("Stations that are missing from “%1” stay in the layout: %2 (numbers %3). To "
                     "refuse a site, set its status to “problem”.",
                     file.label, numbers.size(), listOf(numbers)));
  }

  StationRows result() {
    for (const auto& [number, entry] : entries_) lastNumber_ = std::max(lastNumber_, number);
    for (auto& [entry, label] : unnumbered_) {
      warnings_.push_back(
          tr("The station that “%1” adds at %2 is number %3, as its own is taken or missing.",
             label, placeText(entry.row.place), ++lastNumber_));
      entry.row.number = lastNumber_;
      entries_[lastNumber_] = entry;
    }
    StationRows merged{.otherColumns = columns_, .warnings = warnings_};
    for (auto& [number, entry] : entries_) {
      StationRow row = entry.row;
      Cells& cells = entry.cells;
      row.name = textOf(cells["name"]);
      row.status = textOf(cells["status"]);
      row.type = textOf(cells["type"]);
      row.surveyed = textOf(cells["surveyed"]);
      row.range = numberOf(cells["range_m"]);
      row.setback = numberOf(cells["setback_m"]);
      row.change = textOf(cells["change"]);
      row.otherValues.clear();
      for (const Column& column : columns_) row.otherValues.push_back(cells[column.name]);
      merged.rows.push_back(std::move(row));
    }
    return merged;
  }

 private:
  struct Entry {
    /// Of it, the position and the notes count.
    StationRow row;
    Cells cells;
    /// The file that each field's value is from, if a team has entered it.
    std::map<std::string, std::string> enteredIn;
    int rank = 0;
    bool isAdded = false;
  };

  struct Version {
    const StationRow& row;
    const Return& file;
    /// Null if it is not known.
    const StationRow* asSent;
  };

  Entry& enter(const StationRow& row, const StationRows& table) {
    return entries_[row.number] = {.row = row, .cells = cellsOf(row, table), .rank = rankOf(row)};
  }

  static void noteEntriesOf(Entry& entry, const std::string& label) {
    if (entry.rank > 0) entry.enteredIn["status"] = label;
    if (entry.rank > 0 || entry.row.isMovedByHand()) entry.enteredIn[kPosition] = label;
    if (!entry.row.surveyed.empty()) entry.enteredIn["surveyed"] = label;
  }

  void refuseOtherLayout(const Return& file) const {
    constexpr double kFar = 50;
    int shared = 0;
    int far = 0;
    for (const StationRow& row : (file.asSent ? *file.asSent : file.stations).rows) {
      const auto entry = entries_.find(row.number);
      if (!row.hasOwnNumber || entry == entries_.end()) continue;
      ++shared;
      if (distance(entry->second.row.position, row.position) > kFar) ++far;
    }
    if (shared < 4 || 2 * far <= shared) return;
    throw Refusal(
        tr("RETURNED: “%1” is of another layout: %2 of its %3 stations lie far from those of the "
           "same number. Give the files that were exported from STATIONS.",
           file.label, far, shared));
  }

  /// Copies of one file, and a file that was merged before, have the same station.
  void addNew(const StationRow& row, const Return& file) {
    const auto isHere = [&](const Entry& entry) {
      return distance(entry.row.position, row.position) <= kSamePlace;
    };
    for (auto& [number, entry] : entries_) {
      if (isHere(entry)) return mergeInto(entry, {row, file, nullptr});
    }
    for (auto& [entry, label] : unnumbered_) {
      if (isHere(entry)) return mergeInto(entry, {row, file, nullptr});
    }
    Entry entry{
        .row = row, .cells = cellsOf(row, file.stations), .rank = rankOf(row), .isAdded = true};
    noteEntriesOf(entry, file.label);
    const int lastSent = file.asSent ? highestOf(*file.asSent) : 0;
    if (row.hasOwnNumber && row.number > lastSent && !entries_.contains(row.number)) {
      entries_[row.number] = entry;
    } else {
      unnumbered_.emplace_back(entry, file.label);
    }
  }

  static int highestOf(const StationRows& table) {
    return table.rows.empty() ? 0 : std::ranges::max(table.rows, {}, &StationRow::number).number;
  }

  static void addNote(Entry& entry, const std::string& note) {
    std::string& notes = entry.row.notes;
    if (notes.find(note) != std::string::npos) return;
    notes = note.find(notes) != std::string::npos ? note : notes + '\n' + note;
  }

  /// `ours` is the value so far, and `theirs` that of the file.
  void reportConflict(Entry& entry, const std::string& field, const std::string& ours,
                      const Version& version, const std::string& theirs, bool takesTheirs) {
    const auto other = entry.enteredIn.find(field);
    const std::string where =
        other == entry.enteredIn.end() ? tr("the layout") : "“" + other->second + "”";
    const std::string& kept = takesTheirs ? theirs : ours;
    warnings_.push_back(
        tr("Conflict at station %1: its %2 is “%3” in %4, but “%5” in “%6”. “%7” is kept.",
           entry.row.number, field, ours, where, theirs, version.file.label, kept));
    addNote(entry,
            tr("Conflict: its %1 was also given as “%2”.", field, takesTheirs ? ours : theirs));
  }

  void mergePosition(Entry& entry, const Version& version) {
    const auto& [row, file, sent] = version;
    const bool isMoved = sent ? distance(row.position, sent->position) > kSamePlace
                              : !row.statedPlace || row.isMovedByHand();
    // A team that gives a status speaks of the place in its own file.
    const bool hasNewStatus = rankOf(row) > 0 && rankOf(row) != (sent ? rankOf(*sent) : entry.rank);
    if (!isMoved && !hasNewStatus) return;
    if (distance(row.position, entry.row.position) > kSamePlace) {
      // A table cannot tell whether it was moved, so it yields to a file that can.
      if (!sent && !row.statedPlace && !hasNewStatus && entry.enteredIn.contains(kPosition)) return;
      const bool isContested = entry.enteredIn.contains(kPosition) ||
                               (sent && distance(sent->position, entry.row.position) > kSamePlace);
      const bool takes = !isContested || rankOf(row) > entry.rank;
      if (isContested)
        reportConflict(entry, kPosition, placeText(entry.row.place), version, placeText(row.place),
                       takes);
      if (!takes) return;
      entry.row.position = row.position;
      entry.row.place = row.place;
    }
    entry.enteredIn[kPosition] = file.label;
  }

  void mergeCells(Entry& entry, const Version& version) {
    const auto& [row, file, sent] = version;
    Cells base = sent ? cellsOf(*sent, *file.asSent) : Cells{{"status", "new"}};
    for (const auto& [field, value] : cellsOf(row, file.stations)) {
      Value& current = entry.cells[field];
      // Without a record, these may be those of an earlier replan.
      const bool isStale = !sent && (field == "change" || field == "reject_m");
      if (isStale || isSame(value, base[field])) continue;
      if (!isSame(value, current)) {
        const bool isStatus = field == "status";
        const bool isContested =
            entry.enteredIn.contains(field) ||
            (sent ? !isSame(current, base[field]) : isStatus && rankOf(row) < entry.rank);
        const bool takes = !isContested || (isStatus && rankOf(row) > entry.rank) ||
                           (field == "surveyed" && textOf(value) > textOf(current));
        if (isContested)
          reportConflict(entry, field, textOf(current), version, textOf(value), takes);
        if (!takes) continue;
        current = value;
        if (isStatus) entry.rank = rankOf(row);
        if (const auto column = findColumn(file.stations.otherColumns, field))
          mergeColumn(columns_, file.stations.otherColumns[*column]);
      } else if (!sent && field != "status" && field != "surveyed") {
        continue;
      }
      entry.enteredIn[field] = file.label;
    }
  }

  void mergeInto(Entry& entry, const Version& version) {
    const auto& [row, file, sent] = version;
    if (sent && sent->notes == entry.row.notes) {
      entry.row.notes = row.notes;
    } else if (!sent || row.notes != sent->notes) {
      addNote(entry, row.notes);
    }
    mergePosition(entry, version);
    mergeCells(entry, version);
  }

  static inline const std::vector<StationRow> kNoRows;

  int lastNumber_;
  std::map<int, Entry> entries_;
  /// Each with the label of its file.
  std::vector<std::pair<Entry, std::string>> unnumbered_;
  std::vector<Column> columns_;
  std::set<int> returned_;
  Words warnings_;
};

}  // namespace

StationRows mergeReturns(std::span<const Return> files, int lastNumber) {
  const Return& first = files.front();
  Merger merger(first, lastNumber);
  for (const Return& file : files.subspan(first.asSent ? 0 : 1)) merger.take(file);
  for (const Return& file : files) merger.handleDeleted(file, &file == &first);
  return merger.result();
}

}  // namespace stationlayout::engine
