package org.virtloom.ui.fleet.table;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.settings.Settings;
import org.virtloom.ui.settings.SettingsStore;
import org.virtloom.ui.settings.TableLayout;

/** The table's columns, sorting and grouping, which are remembered. */
public final class LayoutViewModel {
    private final SettingsStore settings;
    private final BooleanProperty anyTags = new SimpleBooleanProperty();
    private final BooleanProperty anyBackups = new SimpleBooleanProperty();
    private final BooleanProperty oneHost = new SimpleBooleanProperty();
    private final Signal changed = new Signal();

    LayoutViewModel(SettingsStore settings) {
        this.settings = settings;
        settings.settings().map(Settings::table).subscribe((before, after) -> changed.fire());
        anyTags.subscribe((before, after) -> changed.fire());
        anyBackups.subscribe((before, after) -> changed.fire());
        oneHost.subscribe((before, after) -> changed.fire());
    }

    public Signal changed() {
        return changed;
    }

    /**
     * By default, the tag and backup columns appear once they have data, and with only one host the addresses replace
     * the host column.
     */
    List<MachineColumn> columns() {
        Stream<MachineColumn> chosen = layout().columns().isEmpty()
                ? Stream.of(MachineColumn.values())
                        .filter(column -> MachineColumn.USUAL.contains(column)
                                || (column == MachineColumn.TAGS && anyTags.get())
                                || (column == MachineColumn.BACKUP && anyBackups.get()))
                        .map(column -> column == MachineColumn.HOST && oneHost.get() ? MachineColumn.ADDRESS : column)
                : layout().columns().stream().flatMap(word -> Words.constant(MachineColumn.class, word).stream());
        return Stream.concat(chosen, Stream.of(MachineColumn.NAME)).distinct().toList();
    }

    MachineColumn sort() {
        return Words.constant(MachineColumn.class, layout().sort()).orElse(MachineColumn.NAME);
    }

    boolean descends() {
        return layout().descending();
    }

    Grouping grouping() {
        return Words.constant(Grouping.class, layout().group()).orElse(Grouping.NONE);
    }

    void noteTags() {
        anyTags.set(true);
    }

    void noteBackups() {
        anyBackups.set(true);
    }

    boolean hasOneHost() {
        return oneHost.get();
    }

    void setOneHost(boolean one) {
        oneHost.set(one);
    }

    void setColumns(List<MachineColumn> columns) {
        List<String> words = columns.stream().map(Words::of).toList();
        if (!columns.equals(columns())) {
            update(now -> now.withColumns(words));
        }
    }

    public void sortBy(MachineColumn column, boolean descending) {
        update(now -> now.withSort(Words.of(column), descending));
    }

    Command toggle(MachineColumn column) {
        return Command.always(
                "column-" + Words.of(column),
                column.title(),
                () -> setColumns(
                        columns().contains(column)
                                ? columns().stream()
                                        .filter(other -> other != column)
                                        .toList()
                                : Stream.concat(columns().stream(), Stream.of(column))
                                        .toList()));
    }

    /** Choosing the same column again turns the order round. */
    Command sortCommand(MachineColumn column) {
        return Command.always(
                "sort-" + Words.of(column),
                column.title(),
                () -> sortBy(column, sort() == column ? !descends() : column.isFigure()));
    }

    Command groupBy(Grouping grouping) {
        return Command.always(
                "group-" + Words.of(grouping),
                Messages.of("fleet.group", grouping),
                () -> update(now -> now.withGroup(Words.of(grouping))));
    }

    public ObservableValue<Boolean> showsDetails() {
        return settings.settings().map(all -> all.table().details());
    }

    public Command toggleDetails() {
        return Command.always("details", Messages.get("fleet.details"), () -> {
            boolean shown = !layout().details();
            update(now -> now.withDetails(shown, now.below()));
        });
    }

    public void showDetails() {
        update(now -> now.withDetails(true, now.below()));
    }

    public ObservableValue<Boolean> detailsBelow() {
        return settings.settings().map(all -> all.table().below());
    }

    public Command toggleBelow() {
        return Command.always("details-below", Messages.get("fleet.detailsBelow"), () -> {
            boolean below = !layout().below();
            update(now -> now.withDetails(true, below));
        });
    }

    private TableLayout layout() {
        return settings.settings().getValue().table();
    }

    private void update(UnaryOperator<TableLayout> change) {
        if (!change.apply(layout()).equals(layout())) {
            settings.update(all -> all.withTable(change.apply(all.table())));
        }
    }
}
