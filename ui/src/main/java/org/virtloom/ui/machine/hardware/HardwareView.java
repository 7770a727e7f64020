package org.virtloom.ui.machine.hardware;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import javafx.beans.property.SimpleStringProperty;
import javafx.scene.Node;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableRow;
import javafx.scene.control.TableView;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.Themes;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.machine.devices.DeviceIcons;
import org.virtloom.ui.machine.devices.DeviceTab;
import org.virtloom.ui.machine.editing.FactsView;

/** The Hardware tab: the list of parts, and beside it the chosen one. */
public final class HardwareView extends StackPane {
    private static final int ROW_HEIGHT = 28;
    private static final double LIST_SHARE = 0.4;
    private static final int NARROWEST_LIST = 250;
    private static final int WIDEST_LIST = 380;

    private final HardwareTabViewModel model;
    // The items are keys, which stay the same when the XML is read again, so the selection is kept.
    private final TableView<String> list = Nodes.named("hardware", Nodes.styled(new TableView<>(), "parts"));
    private final FlowPane buttons = Nodes.styled(new FlowPane(), "device-actions");
    private List<DeviceTab.Action> offered = List.of();
    private boolean syncing;

    public HardwareView(HardwareTabViewModel model) {
        this.model = model;
        getStylesheets().add(Themes.stylesheet("hardware"));
        setUpList();
        VBox left = Nodes.styled(
                new VBox(Nodes.styled(Nodes.row(addMenu()), "tab-bar", "table-bar"), Nodes.growing(list)), "part-list");
        left.prefWidthProperty()
                .bind(widthProperty()
                        .map(width -> Math.max(
                                NARROWEST_LIST, Math.min(WIDEST_LIST, Math.floor(width.doubleValue() * LIST_SHARE)))));
        ScrollPane right = Nodes.growing(Nodes.scrolling(chosenPart()));
        right.setPrefWidth(0);
        model.changed.changes().subscribe(unused -> sync());
        getChildren().add(new BlankView(model.blank(), new HBox(left, right)));
    }

    private void setUpList() {
        TableColumn<String, String> column = new TableColumn<>(Messages.of("detail.tab", DetailTab.HARDWARE));
        column.setCellValueFactory(row -> new SimpleStringProperty(row.getValue()));
        column.setCellFactory(unused -> new PartCell(model));
        column.setSortable(false);
        list.getColumns().add(column);
        list.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_ALL_COLUMNS);
        list.setFixedCellSize(ROW_HEIGHT);
        list.setMinHeight(2 * ROW_HEIGHT);
        list.setAccessibleText(column.getText());
        list.setContextMenu(new ContextMenu());
        list.getSelectionModel().selectedItemProperty().subscribe((before, key) -> {
            if (!syncing && key != null) {
                model.choose(key);
            }
        });
        Controls.openOnDoubleClickOrEnter(
                list,
                Command.always(
                        "open-part",
                        "",
                        () -> model.actions().stream()
                                .findFirst()
                                .ifPresent(action -> action.command().run())));
        list.addEventHandler(MouseEvent.MOUSE_CLICKED, click -> {
            boolean onRow = Stream.iterate(
                            click.getPickResult().getIntersectedNode(), Objects::nonNull, Node::getParent)
                    .anyMatch(node -> node instanceof TableRow<?> row && !row.isEmpty());
            if (onRow
                    && click.getButton() == MouseButton.PRIMARY
                    && click.getClickCount() == 1
                    && model.chosen() instanceof Part.Controllers controllers) {
                fold(!controllers.open());
            }
        });
        list.addEventFilter(KeyEvent.KEY_PRESSED, this::onKey);
    }

    private void onKey(KeyEvent key) {
        if (model.chosen() instanceof Part.Controllers controllers
                && Set.of(KeyCode.LEFT, KeyCode.RIGHT, KeyCode.ENTER, KeyCode.SPACE)
                        .contains(key.getCode())) {
            fold(key.getCode() == KeyCode.RIGHT || (key.getCode() != KeyCode.LEFT && !controllers.open()));
            key.consume();
        } else if (key.getCode() == KeyCode.DELETE) {
            // Always consume the key, since a parent would apply it to the whole machine.
            model.actions().stream()
                    .filter(action -> action.look() == DeviceTab.Look.REMOVE)
                    .findFirst()
                    .ifPresent(action -> action.command().run());
            key.consume();
        }
    }

    private void fold(boolean open) {
        model.setControllersOpen(open);
        if (open) {
            list.scrollTo(Part.Controllers.KEY);
        }
    }

    private Node addMenu() {
        MenuButton menu =
                Nodes.named("add-device", new MenuButton(Messages.get("devices.addHardware"), Icons.of(Feather.PLUS)));
        for (HardwareTabViewModel.Addition addition : model.additions()) {
            if (addition.kind() == DeviceKind.GRAPHICS) {
                menu.getItems().add(new SeparatorMenuItem());
            }
            MenuItem item = Controls.shownWhen(model.suits(addition), Controls.menuItem(addition.command()));
            item.setGraphic(Icons.of(addition.drive() ? Feather.DISC : DeviceIcons.of(addition.kind())));
            menu.getItems().add(item);
        }
        return menu;
    }

    private Node chosenPart() {
        Label title = Nodes.label("", "title-4");
        Label status = Nodes.paragraph("", "toned");
        Label remark = Nodes.paragraph("", "muted", "small-text");
        model.changed.changes().subscribe(unused -> {
            Part part = model.chosen();
            title.setText(model.name(part));
            status.setText(model.status(part).text());
            Nodes.setTone(status, model.status(part).tone());
            remark.setText(model.remark());
            Stream.of(status, remark)
                    .forEach(label -> Nodes.setShown(label, !label.getText().isEmpty()));
        });
        return Nodes.named(
                "hardware-detail",
                Nodes.styled(
                        new VBox(
                                title,
                                buttons,
                                status,
                                new FactsView(model.changed.changes().map(unused -> model.facts(model.chosen()))),
                                remark),
                        "part-detail"));
    }

    private void sync() {
        List<String> keys = model.parts().stream().map(Part::key).toList();
        syncing = true;
        if (!keys.equals(list.getItems())) {
            list.getItems().setAll(keys);
        }
        list.getSelectionModel().select(model.chosen().key());
        syncing = false;
        if (!model.actions().equals(offered)) {
            offered = model.actions();
            buttons.getChildren()
                    .setAll(offered.stream()
                            .map(action -> Controls.explained(action.command(), DeviceIcons.of(action.look()), "small"))
                            .toList());
            Nodes.setShown(buttons, !offered.isEmpty());
            list.getContextMenu()
                    .getItems()
                    .setAll(offered.stream()
                            .map(action -> Controls.menuItem(action.command()))
                            .toList());
        }
    }
}
