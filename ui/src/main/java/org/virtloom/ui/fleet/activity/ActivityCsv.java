package org.virtloom.ui.fleet.activity;

import java.util.List;
import org.virtloom.model.activity.ActivityEntry;
import org.virtloom.model.text.Csv;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.EntryText;

/** Exports Activity as CSV. The first five columns match the earlier export of events. */
final class ActivityCsv {
    private ActivityCsv() {}

    static String of(List<ActivityEntry> entries) {
        return Csv.of(
                List.of(
                        Messages.get("performance.csv.time"),
                        Messages.get("machines.column.HOST"),
                        Messages.get("performance.csv.machine"),
                        Messages.get("machines.column.UUID"),
                        Messages.get("activity.csv.event"),
                        Messages.get("activity.column.outcome"),
                        Messages.get("activity.csv.seconds"),
                        Messages.get("activity.column.source"),
                        Messages.get("activity.csv.details")),
                entries.stream()
                        .map(entry -> List.of(
                                Csv.time(entry.millis()),
                                Csv.text(EntryText.hosts(entry)),
                                Csv.text(entry.machineName()),
                                Csv.text(entry.record()
                                        .machine()
                                        .map(machine -> machine.uuid().toString())
                                        .orElse("")),
                                Csv.text(EntryText.title(entry)),
                                Csv.text(EntryText.outcome(entry)),
                                Csv.number(entry.durationMillis().stream()
                                        .mapToDouble(millis -> millis / 1000.0)
                                        .findFirst()
                                        .orElse(Double.NaN)),
                                Csv.text(EntryText.source(entry)),
                                Csv.text(EntryText.message(entry)))));
    }
}
