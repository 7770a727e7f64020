package org.virtloom.ui.host.connections;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.scene.control.Button;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.ListView;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.MachineDrag;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.settings.SavedConnection;

/** The sidebar: "All hosts", then each connection. */
public final class HostListView extends VBox {
    private static final double ROW_HEIGHT = 48;

    private final HostListViewModel model;
    private final ListView<Optional<HostViewModel>> list = new ListView<>();
    private boolean refreshing;

    /** {@code dropOn} gives what dropping machines on a host would do. */
    public HostListView(HostListViewModel model, Command evacuate, Function<HostViewModel, Optional<Runnable>> dropOn) {
        this.model = model;
        getStyleClass().add("sidebar");
        list.setId("hosts");
        list.setAccessibleText(Messages.get("hosts.list"));

        list.setCellFactory(unused -> {
            HostCell cell = new HostCell(model);
            MachineDrag.onto(
                    cell,
                    () -> cell.isEmpty() ? Optional.empty() : cell.getItem().flatMap(dropOn));
            return cell;
        });
        Controls.contextMenu(
                list, () -> new ContextMenu(menuItems(model, evacuate).toArray(MenuItem[]::new)));
        list.getSelectionModel().selectedItemProperty().subscribe((before, host) -> {
            if (!refreshing && host != null) {
                model.select(host);
            }
        });
        list.setOnKeyPressed(event -> {
            if (event.getCode() == KeyCode.ENTER) {
                model.connect().run();
            } else if (event.getCode() == KeyCode.DELETE) {
                model.remove().run();
            }
        });
        model.changed().changes().subscribe(unused -> refresh());
        Button add = Controls.button(model.add(), "flat", "sidebar-add");
        add.setGraphic(Icons.of(Feather.PLUS));
        add.setMaxWidth(Double.MAX_VALUE);
        getChildren().addAll(Nodes.growing(list), add);
    }

    public void takeFocus() {
        list.requestFocus();
    }

    /** For the context menu and the menu bar alike. */
    public static List<MenuItem> menuItems(HostListViewModel model, Command evacuate) {
        return List.of(
                Controls.menuItem(model.connect()),
                Controls.menuItem(model.disconnect()),
                Controls.menuItem(model.diagnose()),
                Controls.menuItem(evacuate),
                new SeparatorMenuItem(),
                Controls.checkItem(model.toggleAutoConnect(), model.isMarked(SavedConnection::autoConnect)),
                Controls.checkItem(model.toggleReadOnly(), model.isMarked(SavedConnection::readOnly)),
                new SeparatorMenuItem(),
                Controls.menuItem(model.edit()),
                Controls.menuItem(model.remove()));
    }

    private void refresh() {
        List<Optional<HostViewModel>> items = Stream.concat(
                        Stream.of(Optional.<HostViewModel>empty()),
                        model.hosts().stream().map(Optional::of))
                .toList();
        refreshing = true;
        if (!items.equals(list.getItems())) {
            list.getItems().setAll(items);
            list.setPrefHeight(ROW_HEIGHT * items.size());
        }
        list.getSelectionModel().select(model.selected().getValue());
        refreshing = false;
    }
}
