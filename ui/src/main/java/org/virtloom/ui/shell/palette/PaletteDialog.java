package org.virtloom.ui.shell.palette;

import java.util.Optional;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.Sheet;
import org.virtloom.ui.shell.palette.PaletteViewModel.Entry;

/** The command palette. */
public final class PaletteDialog {
    private static final int ROW_HEIGHT = 32;

    private PaletteDialog() {}

    public static void show(Dialogs dialogs, PaletteViewModel model) {
        TextField field = Nodes.named("palette-text", new TextField());
        field.setPromptText(Messages.get("fleet.palette.hint"));
        field.setAccessibleText(Messages.get("fleet.palette.hint"));
        model.text.bind(field.textProperty());
        ListView<Entry> list = list();
        list.setFocusTraversable(false);
        list.setPlaceholder(Nodes.label(Messages.get("fleet.palette.none"), "muted"));
        model.entries().subscribe(entries -> {
            list.getItems().setAll(entries);
            list.getSelectionModel().selectFirst();
            list.scrollTo(0);
        });
        Sheet sheet = dialogs.create(Messages.get("fleet.palette.title"), Nodes.styled(new VBox(field, list), "stack"));
        sheet.addCancel(Messages.get("common.close"));
        Runnable choose = () -> Optional.ofNullable(list.getSelectionModel().getSelectedItem())
                .filter(Entry::enabled)
                .ifPresent(entry -> {
                    sheet.close();
                    entry.action().run();
                });
        list.setOnMouseClicked(event -> choose.run());
        field.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            switch (event.getCode()) {
                case DOWN -> list.getSelectionModel().selectNext();
                case UP -> list.getSelectionModel().selectPrevious();
                case ENTER -> choose.run();
                default -> {
                    return;
                }
            }
            event.consume();
            list.scrollTo(Math.max(0, list.getSelectionModel().getSelectedIndex() - 5));
        });
        sheet.show();
    }

    private static ListView<Entry> list() {
        ListView<Entry> list = Nodes.named("palette", new ListView<>());
        list.setFixedCellSize(ROW_HEIGHT);
        list.setPrefSize(560, 11 * ROW_HEIGHT + 4);
        list.setCellFactory(unused -> {
            ListCell<Entry> cell = new ListCell<>();
            cell.setPrefWidth(0);
            cell.accessibleTextProperty()
                    .bind(cell.itemProperty().map(entry -> entry.label() + " " + entry.place() + " " + entry.keys()));
            cell.graphicProperty().bind(cell.itemProperty().map(entry -> {
                Label keys = Nodes.unshrinkable(Nodes.label(entry.keys(), "chip"));
                Nodes.setShown(keys, !entry.keys().isEmpty());
                Region row = Nodes.row(
                        Nodes.unshrinkable(Nodes.label(entry.label())),
                        Nodes.label(
                                entry.enabled()
                                        ? entry.place()
                                        : Messages.get("common.unavailable", entry.place(), entry.obstacle()),
                                "muted",
                                "small-text"),
                        Nodes.spacer(),
                        keys);
                row.setDisable(!entry.enabled());
                return row;
            }));
            return cell;
        });
        return list;
    }
}
