package org.virtloom.ui.fleet.table;

import java.util.List;
import java.util.stream.Stream;
import org.virtloom.model.text.Csv;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;

/** Exports the table as it is shown, with statistics as plain numbers. */
final class TableCsv {
    private TableCsv() {}

    /** The name is the one that virsh knows, so the title has a column of its own. */
    static String of(List<MachineViewModel> machines, List<MachineColumn> columns) {
        List<String> headings = columns.stream()
                .flatMap(column -> column == MachineColumn.NAME
                        ? Stream.of(column.title(), Messages.get("machines.csv.title"))
                        : Stream.of(column.isLive() ? Messages.of("machines.csv", column) : column.title()))
                .toList();
        return Csv.of(
                headings,
                machines.stream()
                        .map(machine -> columns.stream()
                                .flatMap(column -> cells(machine, column))
                                .toList()));
    }

    private static Stream<String> cells(MachineViewModel machine, MachineColumn column) {
        if (column == MachineColumn.NAME) {
            return Stream.of(machine.name(), machine.title()).map(Csv::text);
        }
        return Stream.of(column.isFigure() ? Csv.number(column.figure(machine)) : Csv.text(column.text(machine)));
    }
}
