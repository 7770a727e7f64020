package org.virtloom.ui.fleet.activity;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.TextField;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.virtloom.model.activity.ActivityEntry;
import org.virtloom.model.activity.MachineRef;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.EntryText;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Columns;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;

/** Activity as a table, with all that is known of the selected line below it. */
public final class ActivityView extends VBox {
    private static final int ROW_HEIGHT = 30;
    private static final int DETAILS_HEIGHT = 80;

    private final ActivityViewModel model;
    private final TableView<ActivityEntry> table = Nodes.named("activity", new TableView<>());

    public ActivityView(ActivityViewModel model) {
        this.model = model;
        table.setAccessibleText(Messages.get("resources.page.ACTIVITY"));
        table.setFixedCellSize(ROW_HEIGHT);
        table.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_FLEX_LAST_COLUMN);
        addColumn(Messages.get("activity.column.time"), 170, true, entry -> Units.dateAndTime(entry.millis()));
        if (!model.isForOneMachine()) {
            addColumn(Messages.get("migration.batch.machine"), 120, false, ActivityEntry::machineName);
        }
        addColumn(Messages.get("activity.column.what"), 290, false, EntryText::title)
                .setCellFactory(unused -> titleCell());
        addColumn(Messages.get("activity.column.outcome"), 96, true, EntryText::outcome);
        addColumn(Messages.get("activity.column.duration"), 92, true, EntryText::duration);
        addColumn(Messages.get("activity.column.source"), 166, false, EntryText::source);
        addColumn(Messages.get("machines.column.HOST"), 120, false, EntryText::hosts);
        model.entries.subscribe(this::show);
        getChildren().addAll(bar(), Nodes.growing(new BlankView(model.blank, table)), details());
    }

    private Region bar() {
        TextField search = Nodes.named("activity-search", Nodes.growing(new TextField()));
        search.setPromptText(Messages.get("activity.search"));
        search.setAccessibleText(search.getPromptText());
        search.textProperty().bindBidirectional(model.search);
        Button everyMachine = Nodes.unshrinkable(Controls.button(
                Command.always("every-machine", "", () -> model.machine.set(Optional.empty())), "small", "accent"));
        everyMachine.setGraphic(Icons.of(Feather.X));
        everyMachine.setMnemonicParsing(false);
        model.machine.subscribe(only -> {
            Nodes.setShown(everyMachine, only.isPresent() && !model.isForOneMachine());
            everyMachine.setText(only.map(machine -> Messages.get("activity.only", machine.name()))
                    .orElse(""));
            everyMachine.setAccessibleText(Messages.get("activity.everyMachine"));
        });
        return Nodes.styled(
                Nodes.row(
                        everyMachine,
                        search,
                        Nodes.unshrinkable(Controls.checkBox(
                                "trouble-only", Messages.get("activity.troubleOnly"), model.troubleOnly)),
                        Nodes.unshrinkable(Controls.button(model.export(), "small"))),
                "table-bar");
    }

    private Region details() {
        ObservableValue<ActivityEntry> selected = table.getSelectionModel().selectedItemProperty();
        Label title = Nodes.paragraph("", "panel-title");
        title.textProperty().bind(selected.map(EntryText::title));
        Label message = Nodes.paragraph("");
        message.textProperty().bind(selected.map(ActivityView::story));
        ScrollPane text = Nodes.growing(Nodes.scrolling(new VBox(2, title, message)));
        text.setPrefSize(0, DETAILS_HEIGHT);
        text.setMinHeight(DETAILS_HEIGHT);
        Button only = Nodes.unshrinkable(Controls.button(
                Command.always("only-machine", Messages.get("activity.onlyMachine"), this::narrow), "small"));
        Button copy = Nodes.unshrinkable(Controls.copyButton(
                "copy-entry", Messages.get("activity.copy"), () -> title.getText() + "\n" + message.getText()));
        Nodes.shownWhen(
                selected.flatMap(entry -> model.machine.map(chosen ->
                                chosen.isEmpty() && entry.record().machine().isPresent()))
                        .orElse(false),
                only);
        return Nodes.shownWhen(
                selected.map(entry -> true).orElse(false),
                Nodes.named("activity-details", Nodes.styled(Nodes.row(text, only, copy), "device-detail")));
    }

    private void narrow() {
        Optional.ofNullable(table.getSelectionModel().getSelectedItem()).ifPresent(entry -> {
            model.machine.set(
                    entry.record().machine().map(machine -> new MachineRef(machine.uuid(), entry.machineName())));
            table.requestFocus();
        });
    }

    /** Keeps the selection when new rows arrive. */
    private void show(List<ActivityEntry> entries) {
        Optional<String> selected = Optional.ofNullable(
                        table.getSelectionModel().getSelectedItem())
                .map(entry -> entry.record().id());
        table.getSelectionModel().clearSelection();
        table.getItems().setAll(entries);
        selected.ifPresent(id -> IntStream.range(0, entries.size())
                .filter(index -> entries.get(index).record().id().equals(id))
                .findFirst()
                .ifPresent(table.getSelectionModel()::select));
    }

    private TableColumn<ActivityEntry, ActivityEntry> addColumn(
            String title, int width, boolean fixed, Function<ActivityEntry, String> text) {
        TableColumn<ActivityEntry, ActivityEntry> column = new TableColumn<>(title);
        Columns.size(column, width, fixed ? width : 0);
        if (fixed) {
            column.setMaxWidth(column.getPrefWidth());
        }
        column.setSortable(false);
        column.setCellValueFactory(row -> new ReadOnlyObjectWrapper<>(row.getValue()));
        column.setCellFactory(unused -> {
            TableCell<ActivityEntry, ActivityEntry> cell = new TableCell<>();
            cell.textProperty().bind(cell.itemProperty().map(text));
            return cell;
        });
        table.getColumns().add(column);
        return column;
    }

    private static TableCell<ActivityEntry, ActivityEntry> titleCell() {
        TableCell<ActivityEntry, ActivityEntry> cell = new TableCell<>();
        FontIcon icon = Icons.of(Feather.CIRCLE, "toned");
        cell.setGraphicTextGap(8);
        cell.textProperty()
                .bind(cell.itemProperty()
                        .map(entry -> EntryText.title(entry).lines().findFirst().orElse("")));
        cell.itemProperty().subscribe(entry -> {
            cell.setGraphic(entry == null ? null : icon);
            if (entry != null) {
                Tone tone = EntryText.tone(entry);
                icon.setIconCode(
                        switch (tone) {
                            case NEUTRAL -> entry.job().isPresent() ? Feather.SLASH : Feather.INFO;
                            case ACCENT -> Feather.LOADER;
                            default -> Icons.forTone(tone);
                        });
                Nodes.setTone(icon, tone);
            }
        });
        return cell;
    }

    private static String story(ActivityEntry entry) {
        String facts = Stream.of(
                        Units.dateAndTime(entry.millis()),
                        entry.machineName(),
                        EntryText.hosts(entry),
                        EntryText.source(entry))
                .filter(fact -> !fact.isEmpty())
                .collect(Collectors.joining(" · "));
        return (EntryText.message(entry) + "\n" + facts).strip();
    }
}
